"""A server that is right but for the one misbehaviour named on its command line."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

from nawrotzki.protocol import server
from paper_programs import NoInfimum

MODE = sys.argv[1]
SLEEPER = [sys.executable, "-c", "import time; time.sleep(300)"]
OFFERED = {
    "misspelt-op": ["couple", "approximate"],
    "greedy-step": ["couple", "step"],
    "one-step-short": ["couple", "approximant"],
    "only-approximant": ["approximant"],
    "only-wrong-approximant": ["approximant"],
}

for line in sys.stdin.buffer:
    request = json.loads(line)
    if MODE in ("one-step-short", "only-wrong-approximant") and request["op"] == "approximant":
        request["k"] = max(1, request["k"] - 1)
    reply = server.reply(json.dumps(request).encode())
    if request["op"] == "hello":
        reply["ops"] = OFFERED.get(MODE, ["couple", "validate"])
        if MODE in ("children", "busy"):
            pids = [subprocess.Popen(SLEEPER, start_new_session=x).pid for x in (False, True)]
            Path("pids").write_text(json.dumps([os.getpid(), *pids]))
    elif MODE == "greedy-step" and request["op"] == "step":
        reply |= NoInfimum()(request)
    elif MODE == "busy":
        Path("asked").touch()
    elif MODE == "accepts-all" and request["op"] == "validate":
        reply = {"id": request["id"], "valid": True}
    elif MODE == "rejects-all" and request["op"] == "validate":
        reply["valid"] = False
    elif MODE == "in-two-minds" and request["op"] == "validate":
        reply["valid"] = True
    elif MODE == "no-valid" and request["op"] == "validate":
        reply.pop("valid", None)
    elif MODE == "noisy":
        print("log " * 50_000, file=sys.stderr)
    elif reply.get("dominated") is False:  # These would all pass if they were taken for refusals.
        if MODE == "crash":
            sys.exit("\x1b[31m<boom>")
        if MODE in ("hang", "children"):
            time.sleep(300)
        while MODE == "endless":
            sys.stdout.write("x" * 2**16)
        if MODE == "twice":
            print(json.dumps(reply))
        reply = {
            "wrong-id": reply | {"id": -1},
            "malformed": "}{",
            "no-evidence": {"id": request["id"], "dominated": False},
            "error": {"id": request["id"], "error": "not dominated"},
        }.get(MODE, reply)
    print(reply if isinstance(reply, str) else json.dumps(reply), flush=True)

name: contracts

on: [push, pull_request]

permissions:
  contents: read

jobs:
  contracts:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - name: Install
        env:
          # A repository variable with a git URL or the path of a wheel.
          NAWROTZKI_SOURCE: ${{ vars.NAWROTZKI_SOURCE }}
        run: python -m pip install "$NAWROTZKI_SOURCE" pytest

      # Each check runs even if an earlier one has failed, so that all three reports exist.
      - name: Unit tests, under the contracts
        run: python -m pytest --junitxml=tests.xml
      - name: Conformance
        if: ${{ !cancelled() }}
        run: nawrotzki conform --max-points 8 --stages vectors,search --junit conform.xml -- python -m uplift.adapter
      - name: Audit
        if: ${{ !cancelled() }}
        run: nawrotzki audit uplift/wrappers.py --junit audit.xml

      - name: Publish the JUnit reports
        if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v4
        with:
          name: junit-reports
          path: "*.xml"

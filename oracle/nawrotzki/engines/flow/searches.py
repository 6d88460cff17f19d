"""The inner loops of `residual.py`, in the part of Python that Numba compiles. No mass is here.

The links of the point n are first[n] to first[n + 1]. A link leads to others[link], and bit 0 of
opened[link] says that mass can go that way, bit 1 that it can come back. twins[link] is the same
link from its other end. A search has two sides: 0 goes from its start, 1 comes to its end.
"""

from typing import Any


def search(graph: Any, marks: Any, queues: Any, start: int, end: int, stamp: int) -> Any:
    """Grow both sides a level at a time, marking each point with `stamp` plus its distance.

    Gives how many points they meet at, which are left in queues[2], and how many were visited.
    If they cannot meet, one side is cut off and left there, and its size is given as negative.
    """
    first, others, twins, opened = graph
    found = queues[2]
    queues[0][0], queues[1][0] = start, end
    marks[0][start] = marks[1][end] = stamp
    head, tail, far_head, far_tail, side = 0, 1, 0, 1, 0
    while True:
        # Growing the side with the smaller front keeps both successes and failures cheap.
        if tail - head > far_tail - far_head:
            head, tail, far_head, far_tail, side = far_head, far_tail, head, tail, 1 - side
        mark, far_mark, queue, bit = marks[side], marks[1 - side], queues[side], 1 << side
        level, front = mark[queue[head]] + 1, tail
        for n in queue[head:front]:
            for link in range(first[n], first[n + 1]):
                if opened[link] & bit:
                    m = others[link]
                    if mark[m] < stamp:
                        mark[m] = level
                        queue[tail] = m
                        tail += 1
        head, met = front, 0
        for n in queue[head:tail]:
            if far_mark[n] >= stamp:
                found[met] = n
                met += 1
        if met:
            return met, tail + far_tail
        if head == tail:
            for i in range(tail):
                n = found[i] = queue[i]
                for link in range(first[n], first[n + 1]):
                    if mark[others[link]] < stamp:
                        opened[link] = opened[twins[link]] = 0
            return -tail, tail + far_tail


def descend(graph: Any, marks: Any, queues: Any, met: int, stamp: int) -> Any:
    """Leave in queues[0] the links of a shortest path that is still open, in no particular order.

    Gives its length, and how many of the meeting points are left. Dead ends lose their marks.
    """
    first, others, twins, opened = graph
    path, trail = queues[0], queues[1]
    while met:
        length, side = 0, 0
        while side < 2:
            mark, bit, depth = marks[side], 2 >> side, 0
            n = trail[0] = queues[2][met - 1]
            while depth >= 0 and mark[n] != stamp:
                link, stop, wanted = first[n], first[n + 1], mark[n] - 1
                while link < stop and not (opened[link] & bit and mark[others[link]] == wanted):
                    link += 1
                if link < stop:
                    path[length + depth] = link if side else twins[link]
                    depth += 1
                    trail[depth] = others[link]
                else:
                    mark[n] = 0
                    depth -= 1
                n = trail[depth]
            if depth < 0:
                break
            length += depth
            side += 1
        if side == 2:
            return length, met
        met -= 1
    return 0, 0

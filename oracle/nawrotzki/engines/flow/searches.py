"""The inner loops of `residual.py`, in the part of Python that Numba compiles. They see no mass.

Each arc of the network gives two *links*, one from each of its ends. A `Graph` has four lists:

- `first_link`: the links that start at the point n are first_link[n] up to first_link[n + 1].
- `neighbour[link]` is the point at the link's other end.
- `twin[link]` is the same arc, seen from that other end.
- `status[link]` has the bit CAN_GO if mass can go along the link, and CAN_COME if mass can come
  back along it.

A search has two sides. Side 0 goes forwards from the start, and side 1 backwards from the end.
marks[side][n] is the search's `stamp` plus the distance at which that side reached the point n.
Each search has a larger stamp than all earlier marks, so the marks never have to be cleared.

The loops return their lists in `buffers`, three lists with room for all the points.
"""

Graph = tuple[list[int], list[int], list[int], list[int]]

CLOSED = 0
CAN_GO = 1
CAN_COME = 2

PATH = 0  # the buffer in which `trace_path` leaves its path
FOUND = 2  # the buffer in which `search` leaves its points


def search(
    graph: Graph, marks: list[list[int]], buffers: list[list[int]], start: int, end: int, stamp: int
) -> tuple[bool, int, int]:
    """Search breadth first from both ends, until the two sides meet or one of them is stuck.

    Return whether they met, how many points are left in buffers[FOUND], and how many were visited.
    If they met, those points are where they meet. If not, they are all that the stuck side reached,
    and the links between them and the other points are closed for good.
    """
    first_link, neighbour, twin, status = graph
    found = buffers[FOUND]
    # The buffers 0 and 1 are the queues of the two sides. A side's front is queue[head:tail].
    buffers[0][0], buffers[1][0] = start, end
    marks[0][start] = marks[1][end] = stamp
    side = 0
    head, tail = 0, 1
    other_head, other_tail = 0, 1
    while True:
        # Growing the side with the smaller front keeps both successes and failures cheap.
        if tail - head > other_tail - other_head:
            side = 1 - side
            head, other_head = other_head, head
            tail, other_tail = other_tail, tail
        mark, other_mark, queue = marks[side], marks[1 - side], buffers[side]
        needed_bit = CAN_GO if side == 0 else CAN_COME

        next_mark, end_of_front = mark[queue[head]] + 1, tail
        for point in queue[head:end_of_front]:
            for link in range(first_link[point], first_link[point + 1]):
                if status[link] & needed_bit:
                    reached = neighbour[link]
                    if mark[reached] < stamp:
                        mark[reached] = next_mark
                        queue[tail] = reached
                        tail += 1
        head = end_of_front

        meeting_points = 0
        for point in queue[head:tail]:
            if other_mark[point] >= stamp:
                found[meeting_points] = point
                meeting_points += 1
        if meeting_points:
            return True, meeting_points, tail + other_tail

        if head == tail:
            for place in range(tail):
                point = found[place] = queue[place]
                for link in range(first_link[point], first_link[point + 1]):
                    if mark[neighbour[link]] < stamp:
                        status[link] = status[twin[link]] = CLOSED
            return False, tail, tail + other_tail


def trace_path(
    graph: Graph, marks: list[list[int]], buffers: list[list[int]], meeting_points: int, stamp: int
) -> tuple[int, int]:
    """Find a shortest path of the last search that is still open, through a meeting point.

    Its links are left in buffers[PATH], in no particular order. Return the path's length, and how
    many meeting points may still have a path. Both are 0 if there is no path.
    """
    first_link, neighbour, twin, status = graph
    path, trail = buffers[PATH], buffers[1]
    while meeting_points:
        length, side = 0, 0
        while side < 2:
            # Go depth first from the meeting point to where this side began, along falling marks.
            # That is against the direction in which the side searched.
            mark = marks[side]
            needed_bit = CAN_COME if side == 0 else CAN_GO
            depth = 0
            point = trail[0] = buffers[FOUND][meeting_points - 1]
            while depth >= 0 and mark[point] != stamp:
                link, end_of_links = first_link[point], first_link[point + 1]
                wanted_mark = mark[point] - 1
                while link < end_of_links:
                    if status[link] & needed_bit and mark[neighbour[link]] == wanted_mark:
                        break
                    link += 1
                if link < end_of_links:
                    path[length + depth] = twin[link] if side == 0 else link
                    depth += 1
                    trail[depth] = neighbour[link]
                else:
                    mark[point] = 0  # It is a dead end, so no later path needs to try it.
                    depth -= 1
                point = trail[depth]
            if depth < 0:
                break
            length += depth
            side += 1
        if side == 2:
            return length, meeting_points
        meeting_points -= 1
    return 0, 0

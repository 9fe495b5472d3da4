"""Pattern containment, by search with propagation of bounds."""

from __future__ import annotations

from bisect import bisect
from collections import deque
from collections.abc import Iterable

from ..work.reports import report
from .basics import Perm, inverse, is_monotone, standardize

# A plain tuple, since the search makes millions.
_Box = tuple[int, int, int, int]
_LEFT, _RIGHT, _BOTTOM, _TOP = range(4)


def contains(text: Perm, pattern: Perm) -> bool:
    if len(pattern) >= len(text):
        return pattern == text
    for increasing in (True, False):
        # These fit in so many places that the search can take hours to rule out a long one.
        if is_monotone(pattern, increasing):
            return _longest_increasing(text if increasing else text[::-1]) >= len(pattern)
    return _Search(text, pattern).run()


def _longest_increasing(values: Perm) -> int:
    """By patience sorting."""
    ends: list[int] = []
    for value in values:
        place = bisect(ends, value)
        ends[place : place + 1] = [value]
    return len(ends)


def occurrence(text: Perm, pattern: Perm) -> list[int]:
    """Return the positions of one, in a short text that has one."""
    kept = list(range(len(text)))
    for position in reversed(range(len(text))):
        fewer = [other for other in kept if other != position]
        if contains(standardize([text[other] for other in fewer]), pattern):
            kept = fewer
    return kept


def avoids_all(text: Perm, patterns: Iterable[Perm]) -> bool:
    return not any(contains(text, pattern) for pattern in patterns)


class _Search:
    """Confine each point of the pattern to a rectangle of the text.

    A rectangle shrinks to the hull of the points in it, which pushes the rectangles of
    the neighbours in position and value. When nothing moves, one is cut in half. Unlike
    a search point by point, this rules out whole regions of a long text at once.
    """

    def __init__(self, text: Perm, pattern: Perm) -> None:
        self.text, self.columns = text, inverse(text)
        self.pattern, self.by_value = pattern, inverse(pattern)
        slack = len(text) - len(pattern)
        self.boxes = [(x, x + slack, y, y + slack) for x, y in enumerate(pattern)]
        self.trail: list[tuple[int, _Box]] = []

    def run(self) -> bool:
        boxes, trail = self.boxes, self.trail
        alternatives: list[tuple[int, int, _Box]] = []
        consistent = self._propagate(range(len(boxes)))
        # In a long text each try is slow.
        tries, between_reports = 0, 10 + 100_000 // len(self.text)
        while True:
            tries += 1
            if not tries % between_reports:
                report(f"searching for a pattern of size {len(boxes):,}", between_reports)
            if consistent:
                if self._leftmost_points_match():
                    return True
                point, box, other_half = self._cut()
                alternatives.append((len(trail), point, other_half))
            elif alternatives:
                depth, point, box = alternatives.pop()
                while len(trail) > depth:
                    changed, previous = trail.pop()
                    boxes[changed] = previous
            else:
                return False
            trail.append((point, boxes[point]))
            boxes[point] = box
            consistent = self._propagate([point])

    def _leftmost_points_match(self) -> bool:
        previous = -1
        for point in self.by_value:
            value = self.text[self.boxes[point][_LEFT]]
            if value <= previous:
                return False
            previous = value
        return True

    def _cut(self) -> tuple[int, _Box, _Box]:
        extents = [right - left + top - bottom for left, right, bottom, top in self.boxes]
        point = extents.index(max(extents))
        left, right, bottom, top = self.boxes[point]
        if right - left >= top - bottom:
            middle = (left + right) // 2
            return point, (left, middle, bottom, top), (middle + 1, right, bottom, top)
        middle = (bottom + top) // 2
        return point, (left, right, bottom, middle), (left, right, middle + 1, top)

    def _propagate(self, changed: Iterable[int]) -> bool:
        text, columns, boxes, trail = self.text, self.columns, self.boxes, self.trail
        pattern, by_value, last = self.pattern, self.by_value, len(self.pattern) - 1
        queue = deque(changed)
        queued = set(queue)
        while queue:
            point = queue.popleft()
            queued.remove(point)
            left, right, bottom, top = boxes[point]
            while left <= right and not bottom <= text[left] <= top:
                left += 1
            if left > right:
                return False
            while not bottom <= text[right] <= top:
                right -= 1
            while not left <= columns[bottom] <= right:
                bottom += 1
            while not left <= columns[top] <= right:
                top -= 1
            trail.append((point, boxes[point]))
            boxes[point] = (left, right, bottom, top)

            pushed = []
            value = pattern[point]
            if point < last and boxes[point + 1][_LEFT] <= left:
                pushed.append((point + 1, _LEFT, left + 1))
            if point and boxes[point - 1][_RIGHT] >= right:
                pushed.append((point - 1, _RIGHT, right - 1))
            if value < last and boxes[by_value[value + 1]][_BOTTOM] <= bottom:
                pushed.append((by_value[value + 1], _BOTTOM, bottom + 1))
            if value and boxes[by_value[value - 1]][_TOP] >= top:
                pushed.append((by_value[value - 1], _TOP, top - 1))
            for neighbour, side, bound in pushed:
                box = list(boxes[neighbour])
                box[side] = bound
                trail.append((neighbour, boxes[neighbour]))
                boxes[neighbour] = (box[_LEFT], box[_RIGHT], box[_BOTTOM], box[_TOP])
                if neighbour not in queued:
                    queued.add(neighbour)
                    queue.append(neighbour)
        return True

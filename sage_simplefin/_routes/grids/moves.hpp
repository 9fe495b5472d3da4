// The moves of plain.py and simplifying.py, which say what they mean. The results are the same.
//
// `work` counts steps in the inner loops. So it is the same on every machine.

#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <unordered_map>
#include <vector>

namespace grids {

// A point is one byte: its cell in the high half, and its value in the low.
constexpr int MOST_POINTS = 15, MOST_CELLS = 16, STEP = 100;

using Cells = uint32_t;  // A set, with a bit for each.

static inline uint64_t mixed(uint64_t n) {
    n = (n ^ n >> 31) * 0x9E3779B97F4A7C15ULL;
    return n ^ n >> 29;
}

struct Pattern {
    uint8_t size = 0, points[MOST_POINTS] = {};

    int cell(int k) const { return points[k] >> 4; }
    int value(int k) const { return points[k] & 15; }
    void add(int cell, int value) { points[size++] = cell << 4 | value; }

    // As two numbers, which compare like the bytes in order.
    std::pair<uint64_t, uint64_t> key() const {
        uint64_t words[2];
        std::memcpy(words, this, sizeof words);
#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
        for (uint64_t& word : words) word = __builtin_bswap64(word);
#endif
        return {words[0], words[1]};
    }

    bool operator==(const Pattern& other) const { return key() == other.key(); }
    bool operator<(const Pattern& other) const { return key() < other.key(); }
    uint64_t hash() const { return mixed(mixed(key().first) + key().second); }

    Pattern without(int position) const {
        Pattern rest;
        for (int k = 0; k < size; k++)
            if (k != position) rest.points[rest.size++] = points[k] - (value(k) > value(position));
        return rest;
    }

    // Four bits for each cell: whether it has at least one, two, three and four points.
    uint64_t census() const {
        uint64_t bits = 0;
        for (int k = 0; k < size; k++) {
            uint64_t field = 15ULL << 4 * cell(k);
            bits |= ((bits & field) << 1 | 1ULL << 4 * cell(k)) & field;
        }
        return bits;
    }

    Cells touched() const {
        Cells cells = 0;
        for (int k = 0; k < size; k++) cells |= 1u << cell(k);
        return cells;
    }
};

// A pattern with what is often asked of it.
struct Known {
    Pattern pattern;
    uint64_t census;
    Cells touched;

    explicit Known(const Pattern& p) : pattern(p), census(p.census()), touched(p.touched()) {}
};

// A pattern that is being completed, and so may be longer.
struct Text {
    int size = 0;
    uint8_t cell[MOST_POINTS + MOST_CELLS + 1], value[MOST_POINTS + MOST_CELLS + 1];

    Text() {}
    explicit Text(const Pattern& p) : size(p.size) {
        for (int k = 0; k < size; k++) cell[k] = p.cell(k), value[k] = p.value(k);
    }

    Text with(int new_cell, int position, int new_value) const {
        Text longer;
        longer.size = size + 1;
        for (int k = 0; k < size; k++) {
            longer.cell[k + (k >= position)] = cell[k];
            longer.value[k + (k >= position)] = value[k] + (value[k] >= new_value);
        }
        longer.cell[position] = new_cell, longer.value[position] = new_value;
        return longer;
    }
};

struct Layout {
    Cells cells = 0;
    int line[2][MOST_CELLS] = {};  // The column and the row of each cell.

    bool share_a_line(int a, int b) const {
        return line[0][a] == line[0][b] || line[1][a] == line[1][b];
    }

    // The first and the last position, or value, of a new point in a cell.
    void gaps(const Text& text, int cell, int axis, int& first, int& last) const {
        first = last = 0;
        for (int k = 0; k < text.size; k++) {
            first += line[axis][text.cell[k]] < line[axis][cell];
            last += line[axis][text.cell[k]] <= line[axis][cell];
        }
    }
};

#define EACH(cell, set) \
    for (Cells left_##cell = (set), cell; left_##cell && (cell = __builtin_ctz(left_##cell), true); \
         left_##cell &= left_##cell - 1)

struct Grid {
    std::vector<std::pair<int, int>> cells;
    std::vector<Pattern> forbidden;

    Layout layout() const {
        Layout found;
        found.cells = (1u << cells.size()) - 1;
        for (size_t c = 0; c < cells.size(); c++)
            found.line[0][c] = cells[c].first, found.line[1][c] = cells[c].second;
        return found;
    }
};

struct Place {
    int origin, column, row;
};

// A symmetry that takes a numbered grid to a factor, and the place of each cell of that grid.
struct View {
    int symmetry;
    std::vector<Place> places;
};

struct Factor {
    int number;
    std::vector<View> views;
};

// The origin of the point of a term that has none.
constexpr int NO_CELL = -1;

struct Term {
    Place point;
    std::vector<Factor> factors;
};

// Thrown to leave a move: a factor has that many cells, or the work has passed its bound.
struct Stop {
    int width;
};
constexpr int NEVER = 1000;

class Board {
public:
    uint64_t work = 0;
    std::vector<Grid> grids;
    // Of the last move.
    std::vector<Term> terms;

    int number(const Grid& grid) {
        std::vector<Place> places(grid.cells.size());
        return numbered(grid, places).number;
    }

    // Return 0, or else why `terms` is not complete: the width of a factor, or NEVER.
    // In a loose grid, the cells may be empty.
    int place(int number, int axis, int empty, Cells among, bool is_loose, int widest, uint64_t allowed) {
        return attempt(widest, allowed, [&] {
            const Grid grid = grids[number];
            if (is_loose) leave_empty(grid, among);
            EACH(holder, among) place_in(grid, holder, axis, empty, among, is_loose);
        });
    }

    // The same. If the cells are twins, `terms` has one term, with one factor and no point.
    int fuse(int number, int first, int second, int axis, bool is_loose, uint64_t allowed) {
        return attempt(MOST_CELLS, allowed, [&] {
            fuse_in(Grid(grids[number]), first, second, axis, is_loose);
            if (terms.empty()) throw Stop{NEVER};
        });
    }

private:
    uint64_t most_work = 0;
    int most_cells = 0;
    // By a hash that the symmetries do not change.
    std::unordered_multimap<uint64_t, int> numbers;

    template <class Move>
    int attempt(int widest, uint64_t allowed, Move move) {
        terms.clear();
        most_cells = widest, most_work = work + allowed;
        try {
            move();
        } catch (const Stop& stop) {
            return stop.width;
        }
        return 0;
    }

    void charge(uint64_t steps) {
        if ((work += steps) > most_work) throw Stop{NEVER};
    }

    // Gridded patterns

    bool contains(const Text& text, const Pattern& pattern, int start, int found, uint8_t* images) {
        if (found == pattern.size) return true;
        const int cell = pattern.cell(found), value = pattern.value(found);
        charge(8);
        for (int position = start; position <= text.size + found - pattern.size; position++) {
            if (text.cell[position] != cell) continue;
            const int image = images[found] = text.value[position];
            int k = 0;
            while (k < found && (pattern.value(k) < value) == (images[k] < image)) k++;
            if (k == found && contains(text, pattern, position + 1, found + 1, images)) return true;
        }
        return false;
    }

    bool contains(const Text& text, const Pattern& pattern) {
        uint8_t images[MOST_POINTS];
        return contains(text, pattern, 0, 0, images);
    }

    bool contains_any(const Known& text, const std::vector<Known>& patterns, size_t count) {
        charge(count);
        const Text points(text.pattern);
        for (size_t k = 0; k < count; k++)
            if (!(patterns[k].census & ~text.census) && contains(points, patterns[k].pattern))
                return true;
        return false;
    }

    std::vector<Known> minimal(std::vector<Pattern>& patterns) {
        charge(60 * patterns.size());
        std::sort(patterns.begin(), patterns.end());
        patterns.erase(std::unique(patterns.begin(), patterns.end()), patterns.end());
        std::vector<Known> kept;
        size_t shorter = 0;
        for (const Pattern& pattern : patterns) {
            while (shorter < kept.size() && kept[shorter].pattern.size < pattern.size) shorter++;
            const Known known(pattern);
            if (!contains_any(known, kept, shorter)) kept.push_back(known);
        }
        return kept;
    }

    class Completions {
    public:
        // With `of_parts`, it is asked only about patterns that contain no forbidden one.
        Completions(Board& board, const Layout& layout, const std::vector<Known>& forbidden, bool of_parts)
            : board(board), layout(layout), of_parts(of_parts) {
            // Then only a forbidden pattern with a lone point in some cell can come to occur.
            for (const Known& each : forbidden)
                if (!of_parts || each.census & ~(each.census >> 1) & 0x1111111111111111ULL)
                    dangers.push_back(&each);
        }

        bool exist(const Pattern& pattern) {
            const Cells missing = layout.cells & ~pattern.touched();
            if (of_parts && !missing) return true;
            uint64_t points = pattern.census();
            EACH(cell, missing) points |= 1ULL << 4 * cell;
            board.charge(20 + dangers.size());
            const Text text(pattern);
            Cells needed = 0;
            EACH(cell, missing) due[cell].clear();
            for (const Known* other : dangers) {
                if (other->census & ~points) continue;
                if (const Cells waiting = other->touched & missing)
                    due[31 - __builtin_clz(waiting)].push_back(other), needed |= waiting;
                else if (!of_parts && board.contains(text, other->pattern))
                    return false;
            }
            return extend(text, needed);
        }

    private:
        Board& board;
        const Layout& layout;
        const bool of_parts;
        std::vector<const Known*> dangers;
        // For each cell: those that can occur once it has its point, and not before.
        std::vector<const Known*> due[MOST_CELLS];

        bool extend(const Text& text, Cells missing) {
            if (!missing) return true;
            const int cell = __builtin_ctz(missing);
            std::vector<const Known*>& now = due[cell];
            int left, right, low, high;
            layout.gaps(text, cell, 0, left, right), layout.gaps(text, cell, 1, low, high);
            for (int position = left; position <= right; position++)
                for (int value = low; value <= high; value++) {
                    board.charge(20);
                    const Text longer = text.with(cell, position, value);
                    auto occurs = [&](const Known* other) { return board.contains(longer, other->pattern); };
                    const auto found = std::find_if(now.begin(), now.end(), occurs);
                    // What stops one point is likely to stop the next.
                    if (found != now.end()) std::rotate(now.begin(), found, found + 1);
                    else if (extend(longer, missing & (missing - 1))) return true;
                }
            return false;
        }
    };

    // Simplifying a term

    static std::vector<Cells> linked(const Layout& layout, const std::vector<Known>& patterns) {
        Cells near[MOST_CELLS] = {};
        EACH(a, layout.cells) EACH(b, layout.cells) if (layout.share_a_line(a, b)) near[a] |= 1u << b;
        for (const Known& each : patterns) EACH(cell, each.touched) near[cell] |= each.touched;
        std::vector<Cells> parts;
        for (Cells rest = layout.cells; rest; rest &= ~parts.back()) {
            Cells part = rest & -rest;
            for (Cells before = 0; part != before;) {
                before = part;
                EACH(cell, before) part |= near[cell];
            }
            parts.push_back(part);
        }
        return parts;
    }

    // Those that can stand in the layout, in cells that share a line.
    static std::vector<Pattern> pairs_of(const Layout& layout) {
        std::vector<Pattern> pairs;
        EACH(left, layout.cells) EACH(right, layout.cells) {
            if (!layout.share_a_line(left, right) || layout.line[0][left] > layout.line[0][right])
                continue;
            for (int falls = 0; falls < 2; falls++) {
                const int lower = falls ? right : left, upper = falls ? left : right;
                if (layout.line[1][lower] > layout.line[1][upper]) continue;
                pairs.emplace_back();
                pairs.back().add(left, falls), pairs.back().add(right, !falls);
            }
        }
        return pairs;
    }

    static Layout split_lines(const Layout& layout, const std::vector<Pattern>& allowed) {
        Layout moved = layout;
        for (int axis = 0; axis < 2; axis++) {
            const int* line = layout.line[axis];
            Cells later[MOST_CELLS] = {};
            EACH(cell, layout.cells) later[cell] = 1u << cell;
            for (const Pattern& pair : allowed) {
                const int turn = axis && pair.value(0), first = pair.cell(turn), second = pair.cell(!turn);
                if (line[first] == line[second]) later[first] |= 1u << second;
            }
            EACH(middle, layout.cells) EACH(cell, layout.cells)
                if (later[cell] >> middle & 1) later[cell] |= later[middle];
            EACH(cell, layout.cells) {
                moved.line[axis][cell] = STEP * line[cell];
                EACH(other, layout.cells & ~later[cell]) moved.line[axis][cell] += line[other] == line[cell];
            }
        }
        return moved;
    }

    // What is known of the parts of the forbidden patterns, in an open-addressed table.
    class Answers {
    public:
        enum Answer : uint8_t { UNKNOWN, COMPLETABLE, BARRED };

        explicit Answers(size_t expected) { resize(expected); }

        Answer& operator[](const Pattern& pattern) {
            if (2 * ++asked > slots.size()) resize(asked);
            return slot_of(pattern).second;
        }

    private:
        std::vector<std::pair<Pattern, Answer>> slots;
        size_t asked = 0;

        std::pair<Pattern, Answer>& slot_of(const Pattern& pattern) {
            for (size_t k = pattern.hash();; k++) {
                auto& slot = slots[k & (slots.size() - 1)];
                if (slot.second == UNKNOWN) slot.first = pattern;
                if (slot.first == pattern) return slot;
            }
        }

        void resize(size_t count) {
            size_t size = 16;
            while (size < 4 * count) size *= 2;
            auto old = std::move(slots);
            slots.assign(size, {Pattern(), UNKNOWN});
            asked = 0;
            for (auto& slot : old)
                if (slot.second != UNKNOWN) slot_of(slot.first).second = slot.second, asked++;
        }
    };

    // Return the least parts of the patterns that are not completable.
    std::vector<Known> shortened(const Layout& layout, const std::vector<Known>& patterns) {
        Completions completions(*this, layout, patterns, true);
        Answers answers(patterns.size());
        std::vector<Known> pending = patterns, needed;
        while (!pending.empty()) {
            const Known known = pending.back();
            pending.pop_back();
            bool is_needed = true;
            charge(25 * known.pattern.size);
            for (int position = 0; position < known.pattern.size; position++) {
                const Pattern part = known.pattern.without(position);
                if (part.touched() == layout.cells) continue;
                auto& answer = answers[part];
                if (answer == Answers::UNKNOWN) {
                    answer = completions.exist(part) ? Answers::COMPLETABLE : Answers::BARRED;
                    if (answer == Answers::BARRED) pending.emplace_back(part);
                }
                is_needed &= answer == Answers::COMPLETABLE;
            }
            if (is_needed) needed.push_back(known);
        }
        return needed;
    }

    // For cells that have a member.
    std::vector<Factor> simplified(const Layout& old, const std::vector<Known>& forbidden, const int* origins) {
        Completions completions(*this, old, forbidden, false);
        std::vector<Pattern> allowed;
        std::vector<Known> barred, patterns;
        for (const Pattern& pair : pairs_of(old))
            if (completions.exist(pair)) allowed.push_back(pair);
            else barred.emplace_back(pair);
        const Layout layout = split_lines(old, allowed);
        for (const Known& each : forbidden)
            if (!contains_any(each, barred, barred.size())) patterns.push_back(each);
        for (const Pattern& pair : pairs_of(layout))
            if (std::find(allowed.begin(), allowed.end(), pair) == allowed.end()) patterns.emplace_back(pair);
        // The lines alone may tie too many cells together.
        check_width(linked(layout, {}));
        return factored(layout, shortened(layout, patterns), origins);
    }

    // For cells that may be empty. Then a pattern is completable just if it is a member.
    std::vector<Factor> loosely_simplified(const Layout& old, const std::vector<Known>& forbidden, const int* origins) {
        std::vector<Pattern> allowed = pairs_of(old);
        charge(300 + 30 * allowed.size());
        for (const Known& each : forbidden)
            if (each.pattern.size == 2)
                allowed.erase(std::remove(allowed.begin(), allowed.end(), each.pattern), allowed.end());
        const Layout layout = split_lines(old, allowed);
        auto has_room = [&](const Pattern& pair) {
            const int left = pair.cell(0), right = pair.cell(1), falls = pair.value(0);
            return layout.line[0][left] <= layout.line[0][right] &&
                   layout.line[1][falls ? right : left] <= layout.line[1][falls ? left : right];
        };
        std::vector<Known> patterns;
        for (const Known& each : forbidden)
            if (each.pattern.size != 2 || has_room(each.pattern)) patterns.push_back(each);
        return factored(layout, patterns, origins);
    }

    std::vector<Factor> factored(const Layout& layout, const std::vector<Known>& patterns, const int* origins) {
        const std::vector<Cells> parts = linked(layout, patterns);
        check_width(parts);
        std::vector<Factor> factors;
        for (Cells part : parts) {
            Layout own = layout;
            own.cells = part;
            std::vector<Pattern> inside;
            for (const Known& each : patterns)
                if (each.touched & part) inside.push_back(each.pattern);
            std::vector<int> order;
            const Grid grid = tidied(own, inside, order);
            std::vector<Place> places;
            for (int cell : order) places.push_back({origins[cell], layout.line[0][cell], layout.line[1][cell]});
            factors.push_back(numbered(grid, places));
        }
        return factors;
    }

    void check_width(const std::vector<Cells>& parts) const {
        for (Cells part : parts)
            if (__builtin_popcount(part) > most_cells) throw Stop{__builtin_popcount(part)};
    }

    Grid tidied(const Layout& layout, std::vector<Pattern> patterns, std::vector<int>& order) {
        work += 300 + 50 * patterns.size();
        int ranks[2][MOST_CELLS], renamed[MOST_CELLS];
        for (int axis = 0; axis < 2; axis++) EACH(cell, layout.cells) {
            const int* line = layout.line[axis];
            ranks[axis][cell] = 0;
            EACH(other, layout.cells) {
                bool is_first = line[other] < line[cell];
                EACH(earlier, layout.cells & ((1u << other) - 1)) is_first &= line[earlier] != line[other];
                ranks[axis][cell] += is_first;
            }
        }
        auto place_of = [&](int cell) { return std::make_pair(ranks[0][cell], ranks[1][cell]); };
        order.clear();
        EACH(cell, layout.cells) order.push_back(cell);
        std::sort(order.begin(), order.end(), [&](int a, int b) { return place_of(a) < place_of(b); });
        Grid grid;
        for (int cell : order) renamed[cell] = grid.cells.size(), grid.cells.push_back(place_of(cell));
        for (Pattern& p : patterns)
            for (int k = 0; k < p.size; k++) p.points[k] = renamed[p.cell(k)] << 4 | p.value(k);
        std::sort(patterns.begin(), patterns.end());
        grid.forbidden = std::move(patterns);
        return grid;
    }

    // The numbers of grids. The bits of a symmetry are reverse, complement and inverse.

    static Pattern turned(const Pattern& pattern, int symmetry) {
        Pattern image;
        const int last = (image.size = pattern.size) - 1;
        for (int k = 0; k <= last; k++) {
            int x = k, y = pattern.value(k);
            if (symmetry & 4) std::swap(x, y);
            image.points[symmetry & 1 ? last - x : x] = pattern.cell(k) << 4 | (symmetry & 2 ? last - y : y);
        }
        return image;
    }

    // Tell whether a symmetry takes one grid to another. If so, give the image of each cell.
    bool turns_into(const Grid& grid, int symmetry, const Grid& other, int* images) {
        int ends[2] = {};
        for (auto cell : other.cells)
            ends[0] = std::max(ends[0], cell.first), ends[1] = std::max(ends[1], cell.second);
        work += 30;
        for (size_t c = 0; c < grid.cells.size(); c++) {
            int x = grid.cells[c].first, y = grid.cells[c].second;
            if (symmetry & 4) std::swap(x, y);
            const auto image = std::make_pair(symmetry & 1 ? ends[0] - x : x, symmetry & 2 ? ends[1] - y : y);
            images[c] = std::find(other.cells.begin(), other.cells.end(), image) - other.cells.begin();
            if (images[c] == (int)other.cells.size()) return false;
        }
        for (const Pattern& pattern : grid.forbidden) {
            work += 40;
            Pattern image = turned(pattern, symmetry);
            for (int k = 0; k < image.size; k++) image.points[k] = images[image.cell(k)] << 4 | image.value(k);
            if (!std::binary_search(other.forbidden.begin(), other.forbidden.end(), image)) return false;
        }
        return true;
    }

    static uint64_t invariant(const Grid& grid) {
        uint64_t of_cell[MOST_CELLS] = {}, total = 0;
        for (const Pattern& p : grid.forbidden)
            for (int k = 0; k < p.size; k++) {
                const int x = 2 * k + 1 - p.size, y = 2 * p.value(k) + 1 - p.size;
                of_cell[p.cell(k)] += mixed(p.size + 16 * (x * x + y * y));
            }
        for (size_t c = 0; c < grid.cells.size(); c++) total += mixed(of_cell[c] + 1);
        return total;
    }

    // A new grid keeps the orientation in which it was first met.
    Factor numbered(const Grid& grid, const std::vector<Place>& places) {
        const uint64_t key = invariant(grid);
        for (auto found = numbers.equal_range(key); found.first != found.second; found.first++) {
            Factor factor{found.first->second, {}};
            const Grid& known = grids[factor.number];
            if (known.cells.size() != grid.cells.size() || known.forbidden.size() != grid.forbidden.size())
                continue;
            int images[MOST_CELLS];
            for (int symmetry = 0; symmetry < 8; symmetry++)
                if (turns_into(known, symmetry, grid, images)) {
                    factor.views.push_back({symmetry, {}});
                    for (size_t c = 0; c < places.size(); c++)
                        factor.views.back().places.push_back(places[images[c]]);
                }
            if (!factor.views.empty()) return factor;
        }
        grids.push_back(grid);
        numbers.emplace(key, grids.size() - 1);
        return numbered(grid, places);
    }

    // The moves

    void leave_empty(const Grid& grid, Cells among) {
        Layout layout = grid.layout();
        int origins[MOST_CELLS];
        EACH(cell, layout.cells) origins[cell] = cell;
        layout.cells &= ~among;
        std::vector<Known> inside;
        within({grid.forbidden.begin(), grid.forbidden.end()}, layout.cells, inside);
        terms.push_back({{NO_CELL, 0, 0}, loosely_simplified(layout, inside, origins)});
    }

    void place_in(const Grid& grid, int holder, int axis, int empty, Cells among, bool is_loose) {
        const Layout old = grid.layout();
        const int column = old.line[0][holder], row = old.line[1][holder];
        // The half of each cell on each side of the point, or -1.
        int half_of[MOST_CELLS][2][2], origins[MOST_CELLS], count = 0;
        Cells halves_of[MOST_CELLS] = {};
        Layout halves;
        EACH(cell, old.cells) for (int right = 0; right < 2; right++) for (int above = 0; above < 2; above++) {
            int& half = half_of[cell][right][above];
            if (right && old.line[0][cell] != column) half = half_of[cell][0][above];
            else if (above && old.line[1][cell] != row) half = half_of[cell][right][0];
            else if (among >> cell & 1 && 2 * (axis ? above : right) == empty) half = -1;
            else {
                origins[half = count++] = cell, halves_of[cell] |= 1u << half;
                halves.line[0][half] = 3 * old.line[0][cell] + 2 * right;
                halves.line[1][half] = 3 * old.line[1][cell] + 2 * above;
            }
        }

        std::vector<Pattern> regridded;
        halves.cells = (1u << count) - 1;
        // The point stands at that position and value, in place of a point of the pattern or not.
        auto regrid = [&](const Pattern& pattern, int position, int value) {
            charge(20);
            Pattern moved;
            for (int k = 0; k < pattern.size; k++) {
                const int half = half_of[pattern.cell(k)][k >= position][pattern.value(k) >= value];
                if (half < 0 || !(halves.cells >> half & 1)) return;
                moved.add(half, pattern.value(k));
            }
            // A loose grid loses the halves that forbid a point. The short patterns come first.
            if (is_loose && moved.size == 1) halves.cells &= ~moved.touched();
            else regridded.push_back(moved);
        };
        for (const Pattern& pattern : grid.forbidden) {
            int left, right, low, high;
            const Text text(pattern);
            old.gaps(text, holder, 0, left, right), old.gaps(text, holder, 1, low, high);
            for (int position = left; position <= right; position++)
                for (int value = low; value <= high; value++) regrid(pattern, position, value);
            for (int k = 0; k < pattern.size; k++)
                if (pattern.cell(k) == holder) regrid(pattern.without(k), k, pattern.value(k));
        }
        const std::vector<Known> forbidden = minimal(regridded);
        const Place point{holder, STEP * (3 * column + 1), STEP * (3 * row + 1)};
        if (is_loose) {
            std::vector<Known> inside;
            terms.push_back({point, loosely_simplified(halves, within(forbidden, halves.cells, inside), origins)});
            return;
        }

        // The widest terms come first, since they end a move soonest.
        std::vector<Cells> choices;
        for (Cells kept = 0; kept < 1u << count; kept++) {
            bool is_choice = true;
            EACH(cell, old.cells & ~(1u << holder)) is_choice &= (kept & halves_of[cell]) != 0;
            if (is_choice) choices.push_back(kept);
        }
        charge(5 << count);
        std::sort(choices.begin(), choices.end(), [](Cells a, Cells b) {
            const int more = __builtin_popcount(a) - __builtin_popcount(b);
            return more ? more > 0 : (a & (a ^ b) & -(a ^ b)) != 0;
        });
        // Terms share their independent parts.
        std::unordered_map<Cells, std::vector<Factor>> factors_of;
        std::vector<Known> lone, inside, own;
        for (const Known& each : forbidden)
            if (each.pattern.size == __builtin_popcount(each.touched)) lone.push_back(each);
        for (Cells kept : choices) {
            halves.cells = kept;
            if (!Completions(*this, halves, within(lone, kept, inside), false).exist(Pattern())) continue;
            Term term{point, {}};
            for (Cells part : linked(halves, within(forbidden, kept, inside))) {
                halves.cells = part;
                if (!factors_of.count(part))
                    factors_of[part] = simplified(halves, within(inside, part, own), origins);
                term.factors.insert(term.factors.end(), factors_of[part].begin(), factors_of[part].end());
            }
            terms.push_back(std::move(term));
        }
    }

    const std::vector<Known>& within(const std::vector<Known>& all, Cells cells, std::vector<Known>& kept) {
        charge(100 + 4 * all.size());
        kept.clear();
        for (const Known& each : all)
            if (!(each.touched & ~cells)) kept.push_back(each);
        return kept;
    }

    void fuse_in(const Grid& grid, int first, int second, int axis, bool is_loose) {
        Layout layout = grid.layout();
        const Layout filled = is_loose ? Layout() : layout;
        const std::vector<Known> old(grid.forbidden.begin(), grid.forbidden.end());
        Completions completions(*this, filled, old, false);
        std::vector<Pattern> patterns;
        for (const Pattern& pattern : grid.forbidden) {
            Pattern fused;
            for (int k = 0; k < pattern.size; k++)
                fused.add(pattern.cell(k) == second ? first : pattern.cell(k), pattern.value(k));
            for (int end = 0; end <= fused.size; end++) {
                Pattern moved;
                for (int k = 0; k < fused.size; k++) {
                    const bool is_past = fused.cell(k) == first && (axis ? fused.value(k) : k) >= end;
                    moved.add(is_past ? second : fused.cell(k), fused.value(k));
                }
                if (completions.exist(moved)) return;
            }
            patterns.push_back(fused);
        }
        int origins[MOST_CELLS];
        EACH(cell, layout.cells) origins[cell] = cell;
        layout.cells &= ~(1u << second);
        const std::vector<Known> forbidden = minimal(patterns);
        const std::vector<Factor> factors =
            is_loose ? loosely_simplified(layout, forbidden, origins) : simplified(layout, forbidden, origins);
        if (factors.size() == 1) terms.push_back({{NO_CELL, 0, 0}, factors});
    }
};

}  // namespace grids

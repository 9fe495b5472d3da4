// The twins of reversed/forest.py and reversed/web.py, which say what they mean.

#pragma once

#include <climits>
#include <queue>

#include "moves.hpp"

namespace grids {

constexpr int ALL = INT_MAX / 2, BY_UNMARKING = -1, BY_PRODUCT = -2, NO_NODE = -1, UNMARKED_DELAY = 2;

static inline int entry(int node, bool has_x, bool may_give) { return node << 2 | has_x << 1 | may_give; }

class Forest {
public:
    uint64_t work = 0;
    std::vector<std::vector<int>> equations;
    std::vector<int> reasons;

    bool knows(int node) const { return node < (int)terms.size() && terms[node] == ALL; }

    bool knows_all(const std::vector<int>& equation) const {
        return std::all_of(equation.begin(), equation.end(), [&](int each) { return knows(each >> 2); });
    }

    void add(const std::vector<int>& equation) {
        work += 100 + 60 * equation.size();
        for (int each : equation) {
            while ((int)terms.size() <= each >> 2)
                terms.push_back(0), reasons.push_back(-1), uses.emplace_back(), sizes[0]++;
            uses[each >> 2].push_back(equations.size());
        }
        pending.push_back(equations.size());
        equations.push_back(equation);
        while (!pending.empty()) {
            const int number = pending.back();
            pending.pop_back();
            apply(number);
        }
    }

private:
    std::vector<int> terms, pending, sizes{0};
    std::vector<std::vector<int>> uses, levels{{}};

    void apply(int number) {
        int least = ALL, second = ALL, weakest = 0;
        work += 10 + 3 * equations[number].size();
        for (int each : equations[number]) {
            const int known = std::min(ALL, terms[each >> 2] + (each >> 1 & 1));
            if (known < least) second = least, least = known, weakest = each;
            else second = std::min(second, known);
        }
        if (least == second || !(weakest & 1)) return;
        const int node = weakest >> 2, old = terms[node];
        reasons[node] = number;
        raise(node, second == ALL ? ALL : second - (weakest >> 1 & 1));
        if (--sizes[old]) return;
        for (int level = old + 1; level < (int)levels.size(); level++)
            for (int other : levels[level])
                if (terms[other] == level) raise(other, ALL);
        levels.resize(old + 1), sizes.resize(old + 1);
    }

    void raise(int node, int level) {
        terms[node] = level;
        pending.insert(pending.end(), uses[node].begin(), uses[node].end());
        if (level == ALL) return;
        if ((int)levels.size() <= level) levels.resize(level + 1), sizes.resize(level + 1);
        levels[level].push_back(node), sizes[level]++;
    }
};

class Web {
public:
    Forest forest;
    std::vector<std::pair<int, int>> states, sources;

    int state(const Board& board, int number, Cells mark, int depth) {
        const int plain = mark ? state(board, number, 0, depth) : NO_NODE;
        const auto found = nodes.emplace(key(-1 - number, mark), states.size());
        const int node = found.first->second;
        forest.work += 50;
        if (found.second) {
            states.emplace_back(number, mark), depths.push_back(ALL);
            if (mark) equate({entry(plain, false, true), entry(node, false, false)}, plain, BY_UNMARKING);
        }
        if (depth < depths[node]) {
            depths[node] = depth;
            const int turn = board.grids[number].cells.size() + depth + (mark ? 0 : UNMARKED_DELAY);
            queue.emplace(-turn, -node);
        }
        return node;
    }

    std::vector<int> factors_of(int node) const {
        std::vector<int> found;
        for (; states.at(node).first == NO_NODE; node = pairs[node].second) found.push_back(pairs[node].first);
        found.push_back(node);
        return found;
    }

    int pop() {
        while (!queue.empty()) {
            const int node = -queue.top().second;
            queue.pop();
            if (is_expanded.size() <= (size_t)node) is_expanded.resize(2 * node + 1);
            if (!is_expanded[node]) return is_expanded[node] = true, node;
        }
        return NO_NODE;
    }

    int record(std::vector<Term> terms) {
        made.push_back(std::move(terms));
        return made.size() - 1;
    }

    void add(const Board& board, int node, int index, int move, Cells inherited, bool is_fusion) {
        std::vector<int> equation{entry(node, false, true)}, factors;
        for (const Term& term : made[move]) {
            factors.clear();
            for (const Factor& factor : term.factors) {
                Cells least = ~0u;
                for (const View& view : factor.views) {
                    Cells mark = 0;
                    for (size_t c = 0; c < view.places.size(); c++)
                        mark |= (inherited >> view.places[c].origin & 1) << c;
                    least = std::min(least, mark);
                }
                factors.push_back(state(board, factor.number, least, depths[node] + 1));
            }
            if (factors.empty()) continue;
            std::sort(factors.begin(), factors.end());
            int whole = factors.back();
            for (int k = factors.size() - 1; k--;) whole = product(factors[k], whole);
            // The term with no point comes first.
            auto is_same = [&](int each) { return each >> 2 == whole; };
            if (std::none_of(equation.begin(), equation.end(), is_same))
                equation.push_back(entry(whole, term.point.origin != NO_CELL, !is_fusion && alike(whole, node)));
        }
        equate(equation, node, index);
    }

private:
    std::unordered_map<uint64_t, int> nodes;
    std::vector<int> depths;
    std::vector<std::pair<int, int>> pairs;
    std::vector<bool> is_expanded;
    std::priority_queue<std::pair<int, int>> queue;
    std::vector<std::vector<Term>> made;

    static uint64_t key(uint32_t first, uint32_t second) { return (uint64_t)first << 32 | second; }

    bool alike(int node, int other) const { return !states[node].second == !states[other].second; }

    void equate(const std::vector<int>& equation, int node, int index) {
        sources.emplace_back(node, index);
        forest.add(equation);
    }

    int product(int first, int others) {
        const auto found = nodes.emplace(key(first, others), states.size());
        const int node = found.first->second;
        forest.work += 50;
        if (found.second) {
            states.emplace_back(NO_NODE, states[first].second || states[others].second), depths.push_back(0);
            pairs.resize(node), pairs.emplace_back(first, others);
            auto factor = [&](int each) { return entry(each, false, first != others && alike(each, node)); };
            equate({entry(node, false, true), factor(first), factor(others)}, node, BY_PRODUCT);
        }
        return node;
    }
};

}  // namespace grids

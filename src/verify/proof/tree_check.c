#include "verify/proof/tree_check.h"

#include <stdlib.h>

#include "base/memory.h"
#include "verify/proof/bin_search.h"
#include "verify/proof/fixing.h"
#include "verify/proof/whole_bins.h"

typedef struct tree_check {
    branch branch;
    valuation valuation;
    subset_tally tally;
    bin_list list;
    bin_search search;
} tree_check;

verdict read_proof_step(document *document, check *check, words *words) {
    *words = (struct words){0};
    if (check->should_stop(check->user))
        return VERDICT_UNDECIDED;
    return document_read_plain_string(document, &words->next, &words->end) ? VERDICT_HOLDS : VERDICT_FALSE;
}

/* No gain is further from 0 than GAIN_LIMIT, so a question means the same with a nearer number. */
static int64_t within_gains(wide gain) {
    return gain > GAIN_LIMIT ? GAIN_LIMIT + 1 : gain < -GAIN_LIMIT ? -GAIN_LIMIT - 1 : (int64_t)gain;
}

/* If it `narrows`, the bins that gain at least `least` become the list. */
static verdict ask(tree_check *tree, int64_t least, int64_t most, bool narrows) {
    bin_question question = {&tree->branch, &tree->valuation, &tree->tally, least, most};
    bin_list *list = &tree->list;
    if (!subset_tally_set(&tree->tally, &tree->branch, &tree->valuation))
        return VERDICT_NO_MEMORY;
    size_t before = list->count, kept = 0;
    if (before == NO_LIST)
        list->count = list->entries.count = 0;
    verdict verdict = before == NO_LIST ? bin_search_answer(&tree->search, &question, list)
                                        : bin_list_scan(list, &question, &kept);
    list->count = !narrows ? before : before == NO_LIST ? list->count : kept;
    return verdict;
}

/* At most B bins that each gain at most G >= 0 cannot meet a demand above B G. */
static verdict check_leaf(tree_check *tree, words *words) {
    branch *branch = &tree->branch;
    bool has_prices = words_remain(words);
    size_t entries = branch->entries.count;
    verdict verdict = has_prices ? valuation_read(&tree->valuation, words, branch) : VERDICT_HOLDS;
    if (verdict == VERDICT_HOLDS && branch_survey(branch)) {
        wide demand = 0;
        if (!has_prices || !valuation_demand(&tree->valuation, branch, &demand) || demand <= 0)
            return VERDICT_FALSE;
        int64_t most = branch->most[0] == 0 ? GAIN_LIMIT : within_gains((demand - 1) / branch->most[0]);
        verdict = ask(tree, most + 1, most, false);
    }
    branch->entries.count = entries;
    return verdict;
}

static bool push_turn(branch *branch, branch_turn turn) {
    if (!array_reserve(&branch->turns, &branch->turn_room, branch->depth + 1, sizeof turn))
        return false;
    branch->turns[branch->depth++] = turn;
    return true;
}

/* If no bin gains more than G >= 0, the others meet at most (B - 1) G of the demand, and each must meet the rest.
 */
static verdict enter_list(tree_check *tree, words *words) {
    branch *branch = &tree->branch;
    branch_turn turn = {
        .row.first_entry = branch->entries.count, .is_list = true, .listed_before = tree->list.count};
    int64_t most = (int64_t)words_number(words, 0, GAIN_LIMIT);
    verdict verdict = valuation_read(&tree->valuation, words, branch);
    wide demand = 0;
    if (verdict != VERDICT_HOLDS)
        return verdict;
    if (!branch_survey(branch))
        tree->list.count = 0;
    else if (valuation_demand(&tree->valuation, branch, &demand))
        verdict =
            ask(tree, smaller(most + 1, within_gains(demand - (wide)(branch->most[0] - 1) * most)), most, true);
    else
        verdict = VERDICT_FALSE;
    branch->entries.count = turn.row.first_entry;
    return push_turn(branch, turn) ? verdict : VERDICT_NO_MEMORY;
}

static verdict enter_split(branch *branch, words *words) {
    branch_turn turn = {0};
    verdict verdict = proof_row_read(&turn.row, words, branch->claim, &branch->entries);
    turn.limit = words_number(words, -1, PROOF_NUMBER_LIMIT);
    if (verdict != VERDICT_HOLDS || !words_are_done(words))
        return verdict == VERDICT_HOLDS ? VERDICT_FALSE : verdict;
    return push_turn(branch, turn) ? VERDICT_HOLDS : VERDICT_NO_MEMORY;
}

/* Goes on to the second child of the nearest split that still lacks it. The depth is 0 once the tree is complete.
 */
static void leave_leaf(tree_check *tree) {
    branch *branch = &tree->branch;
    for (; branch->depth > 0; branch->depth--) {
        branch_turn *turn = &branch->turns[branch->depth - 1];
        if (!turn->is_list && !turn->is_lower) {
            turn->is_lower = true;
            turn->limit++;
            return;
        }
        tree->list.count = turn->is_list ? turn->listed_before : tree->list.count;
        branch->entries.count = turn->row.first_entry;
    }
}

/* Each packing lies in one child of every split, and so in some leaf. The first step has been read. */
static verdict check_steps(tree_check *tree, document *document, words *words) {
    for (;;) {
        verdict verdict = VERDICT_FALSE;
        if (words_take(words, "split"))
            verdict = enter_split(&tree->branch, words);
        else if (words_take(words, "list"))
            verdict = enter_list(tree, words);
        else if (words_take(words, "leaf") && (verdict = check_leaf(tree, words)) == VERDICT_HOLDS)
            leave_leaf(tree);
        if (verdict != VERDICT_HOLDS || tree->branch.depth == 0 ||
            (verdict = read_proof_step(document, tree->branch.claim->check, words)) != VERDICT_HOLDS)
            return verdict;
    }
}

/* Checks any runs of fixed bins, and reads the step after them. */
static verdict check_fixed_bins(fixing *fixing, claim *claim, document *document, words *words) {
    for (bool is_in_run = false;;) {
        verdict verdict = read_proof_step(document, claim->check, words);
        if (verdict != VERDICT_HOLDS)
            return verdict;
        if (words_take(words, "fix")) {
            if ((!is_in_run && (verdict = fixing_begin(fixing, claim)) != VERDICT_HOLDS) ||
                (verdict = fixing_take(fixing, claim, words)) != VERDICT_HOLDS)
                return verdict;
            is_in_run = true;
        } else if (!is_in_run) {
            return VERDICT_HOLDS;
        } else if (words_take(words, "rest") && words_are_done(words)) {
            fixing_end(fixing, claim);
            is_in_run = false;
        } else {
            return VERDICT_FALSE;
        }
    }
}

/* Only the items that cannot be left out count. */
static verdict check_cover(const claim *claim, const words *words) {
    if (!words_are_done(words) || claim->subject != ON_COST)
        return VERDICT_FALSE;
    wide volume = 0;
    for (size_t index = 0; index < claim->items.size_count; index++)
        volume +=
            claim_may_leave_out(claim, index) ? 0 : (wide)claim->items.sizes[index] * claim->items.counts[index];
    wide bound = whole_bins_bound(claim->check->instance, claim->group, volume);
    return bound < 0                                            ? VERDICT_NO_MEMORY
           : ceiling_divide(bound, claim->step) > claim->cutoff ? VERDICT_HOLDS
                                                                : VERDICT_FALSE;
}

verdict check_proof_tree(claim *claim, document *document) {
    fixing fixing = {0};
    tree_check tree = {.list.count = NO_LIST};
    words words;
    verdict verdict = check_fixed_bins(&fixing, claim, document, &words);
    if (verdict == VERDICT_HOLDS && words_take(&words, "cover"))
        verdict = check_cover(claim, &words);
    else if (verdict == VERDICT_HOLDS)
        verdict = branch_open(&tree.branch, claim) && valuation_open(&tree.valuation, claim) &&
                          bin_search_open(&tree.search, claim)
                      ? check_steps(&tree, document, &words)
                      : VERDICT_NO_MEMORY;
    branch_close(&tree.branch);
    valuation_close(&tree.valuation);
    subset_tally_free(&tree.tally);
    free(tree.list.bins);
    free(tree.list.entries.list);
    bin_search_close(&tree.search);
    fixing_free(&fixing);
    return verdict;
}

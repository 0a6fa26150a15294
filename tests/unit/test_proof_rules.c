/* The verifier's rules, with splits and prices that no solver would choose. A random packing must survive every
 * rule on the branch that leads to it, and the search for bins must agree with trying them all. GCBP_SEEDS sets the
 * number of trials. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/random.h"
#include "support/jobs.h"
#include "support/samples.h"
#include "support/testing.h"
#include "verify/proof/bin_search.h"
#include "verify/proof/fixing.h"
#include "verify/proof/whole_bins.h"

#define ITEMS 8
#define BIN_ROOM 64
#define ROW_ROOM 6

/* A bin, or one item that is left out. */
typedef struct trial_bin {
    size_t mode;
    int64_t counts[JOB_ITEM_LIMIT];
} trial_bin;

typedef struct trial {
    uint64_t random;
    job_sample sample;
    check check;
    claim claim;
    trial_bin bins[BIN_ROOM];
    size_t bin_count;
    branch branch;
    valuation valuation;
    subset_tally tally;
} trial;

static int64_t draw(trial *trial, int64_t least, int64_t most) {
    return random_between(&trial->random, least, most);
}

static bool never_stops(void *user) {
    (void)user;
    return false;
}

/* ---- Bins by their definition ---- */

/* The room that it leaves, or -1 if the mode does not take it. */
static int64_t room_left(const claim *claim, const trial_bin *bin) {
    const claim_mode *mode = &claim->modes[bin->mode];
    int64_t room = mode->capacity, items = 0, uses[JOB_RESOURCE_LIMIT] = {0};
    int32_t group = mode->group;
    for (size_t index = 0; index < claim->items.size_count; index++) {
        if (bin->counts[index] == 0)
            continue;
        group = group == EVERY_GROUP ? instance_group(&claim->items, index) : group;
        room -= bin->counts[index] * claim->items.sizes[index];
        if ((items += bin->counts[index]) > mode->most || group != instance_group(&claim->items, index))
            return -1;
        for (size_t resource = 0; resource < claim->items.resource_count; resource++)
            if ((uses[resource] += bin->counts[index] * instance_uses(&claim->items, index)[resource]) >
                mode->limits[resource])
                return -1;
    }
    return room < 0 || mode->stock == 0 ? -1 : room;
}

static size_t first_size_of(const trial_bin *bin) {
    size_t index = 0;
    while (index < JOB_ITEM_LIMIT && bin->counts[index] == 0)
        index++;
    return index;
}

static int64_t term_of(const trial *trial, const proof_row *row, const trial_bin *bin) {
    if (!proof_row_covers(row, bin->mode))
        return 0;
    int64_t is_of_group = 0, held = 0, large = 0, missing = 0;
    for (size_t place = 0; place < row->length; place++) {
        entry entry = trial->branch.entries.list[row->first_entry + place];
        is_of_group = first_size_of(bin) < JOB_ITEM_LIMIT &&
                      trial->sample.groups[first_size_of(bin)] == trial->sample.groups[entry.size_index];
        held += bin->counts[entry.size_index];
        missing += bin->counts[entry.size_index] < entry.count;
        for (size_t index = 0; index <= entry.size_index; index++)
            large += bin->counts[index];
    }
    int64_t size = row->type >= ROW_LEFT_SIZE ? trial->sample.true_sizes[first_size_of(bin)] : 0;
    return (int64_t[]){1,
                       (int64_t)(bin->mode - row->first_mode) + 1,
                       is_of_group,
                       large,
                       missing == 0,
                       held / 2,
                       size,
                       size == 0}[row->type];
}

static int64_t cost_of(const claim *claim, const trial_bin *bin) {
    return bin->mode < claim->mode_count ? claim->modes[bin->mode].cost : claim_forfeit(claim, first_size_of(bin));
}

static int64_t gain_of(const trial *trial, const trial_bin *bin) {
    const valuation *valuation = &trial->valuation;
    int64_t gain = -(int64_t)(cost_of(&trial->claim, bin) * valuation->multiplier / valuation->divisor);
    for (size_t index = 0; index < trial->claim.items.size_count; index++)
        gain += bin->counts[index] * valuation->size_prices[index];
    for (size_t index = 0; index < valuation->row_count; index++)
        gain += valuation->rows[index].price * term_of(trial, &valuation->rows[index].row, bin);
    return gain;
}

static bool is_allowed(const trial *trial, const trial_bin *bin) {
    const branch *branch = &trial->branch;
    int64_t room = room_left(&trial->claim, bin);
    bool allowed = room >= 0 && room <= branch->waste && branch->most[bin->mode] > 0;
    for (size_t index = 0; allowed && index < trial->claim.items.size_count; index++)
        allowed = bin->counts[index] == bin->counts[branch->companions[index]];
    for (size_t place = 0; allowed && place < branch->depth; place++)
        allowed = !turn_is_a_ban(&branch->turns[place]) || term_of(trial, &branch->turns[place].row, bin) == 0;
    return allowed;
}

/* ---- Drawing ---- */

/* Adds the item to the bin, at the cheapest level of its kind that takes it. */
static bool try_adding(const claim *claim, trial_bin *bin, size_t size_index) {
    trial_bin fuller = *bin;
    for (fuller.counts[size_index]++; fuller.mode < claim->modes[bin->mode].kind_end; fuller.mode++)
        if (room_left(claim, &fuller) >= 0) {
            *bin = fuller;
            return true;
        }
    return false;
}

static void place_item(trial *trial, size_t size_index) {
    const claim *claim = &trial->claim;
    for (trial_bin *bin = trial->bins; bin < trial->bins + trial->bin_count; bin++)
        if (bin->mode < claim->mode_count && draw(trial, 0, 7) > 0 && try_adding(claim, bin, size_index))
            return;
    trial_bin *bin = &trial->bins[trial->bin_count++];
    for (int attempt = 0; attempt < 6; attempt++) {
        const claim_mode *mode = &claim->modes[draw(trial, 0, (int64_t)claim->mode_count - 1)];
        int64_t used = 0;
        for (const trial_bin *other = trial->bins; other < bin; other++)
            used += other->mode >= mode->kind_first && other->mode < mode->kind_end;
        bin->mode = mode->kind_first;
        if (used < mode->stock && try_adding(claim, bin, size_index))
            return;
    }
    bin->mode = claim->mode_count;
    bin->counts[size_index] = 1;
}

/* The cutoff and the allowances are just the packing's. One size may get many items. */
static void draw_packing(trial *trial, uint64_t seed) {
    job_sample *sample = &trial->sample;
    claim *claim = &trial->claim;
    job_sample_draw(sample, seed, ITEMS, seed % 3 == 0 ? JOB_RESOURCE_LIMIT : 0);
    if (draw(trial, 0, 2) == 0) {
        sample->counts[sample->instance.size_count - 1] += draw(trial, 1, 20);
        sample->levels[sample->instance.level_count - 1].most += draw(trial, 0, 20);
    }
    trial->check = (check){.instance = &sample->instance, .should_stop = never_stops};
    *claim = (struct claim){.check = &trial->check,
                            .subject = (claim_subject)smaller(ON_COST, draw(trial, 0, 7)),
                            .group = EVERY_GROUP};
    assert_int_equal(claim_open(claim, 1), VERDICT_HOLDS);
    for (size_t index = 0; index < claim->items.size_count; index++)
        for (int64_t copy = 0; copy < sample->counts[index]; copy++)
            place_item(trial, index);
    for (const trial_bin *bin = trial->bins; bin < trial->bins + trial->bin_count; bin++) {
        int64_t left_out = bin->mode < claim->mode_count ? -1 : sample->true_sizes[first_size_of(bin)];
        claim->cutoff += cost_of(claim, bin);
        claim->size_allowance += larger(0, left_out);
        claim->zeros_allowance += left_out == 0;
    }
}

#define ROW_LENGTH 100

static void draw_row(trial *trial, row_type type, char *text) {
    static const char *const names[] = {"bins",   "cardinality", "group",     "large",
                                        "subset", "subset-row",  "left-size", "left-zeros"};
    int64_t modes = (int64_t)trial->claim.mode_count, sizes = (int64_t)trial->claim.items.size_count;
    bool is_on_sets = type == ROW_SUBSET || type == ROW_HALVES;
    int64_t last = type == ROW_LARGE ? modes : modes - 1;
    int64_t first = is_on_sets ? 0 : type >= ROW_LEFT_SIZE ? modes : draw(trial, 0, last);
    int64_t end = is_on_sets ? modes : type >= ROW_LEFT_SIZE ? modes + 1 : draw(trial, first, last) + 1;
    if (type <= ROW_CARDINALITY && draw(trial, 0, 3) > 0)
        end = draw(trial, 0, 1) ? modes : (int64_t)trial->claim.modes[first].kind_end;
    int64_t length = is_on_sets ? smaller(sizes, draw(trial, 1, 3)) : type == ROW_LARGE || type == ROW_GROUP;
    text += sprintf(text, "%s %" PRId64 " %" PRId64 " %" PRId64, names[type], first, end, length);
    for (int64_t index = -1; length > 0; length--) {
        index = draw(trial, index + 1, sizes - length);
        text += sprintf(text, " %" PRId64 " %d", index, draw(trial, 0, 5) == 0 ? 2 : 1);
    }
}

/* Each split leads to the packing, as tightly as it can. Most of their rows get a price. */
static void draw_branch_and_prices(trial *trial) {
    branch *branch = &trial->branch;
    const instance *items = &trial->claim.items;
    char prices[4096], row[ROW_LENGTH];
    int64_t rate = draw(trial, 0, 1) * 1000000000 / items->capacity, spread = draw(trial, 0, 1) ? 3 : 100000000;
    char *end = prices + sprintf(prices, "%" PRId64 " %" PRId64, draw(trial, 0, spread), draw(trial, 1, 3));
    for (size_t index = 0; index < items->size_count; index++)
        end += sprintf(end, " %" PRId64, rate * items->sizes[index] + larger(0, draw(trial, -spread, 3 * spread)));
    branch->turns = calloc(ROW_ROOM, sizeof(branch_turn));
    for (int64_t rows = draw(trial, 0, ROW_ROOM); rows > 0; rows--) {
        branch_turn *turn = &branch->turns[branch->depth];
        row_type type = draw(trial, 0, 3) == 0 ? ROW_SUBSET : (row_type)draw(trial, 0, ROW_TYPES - 1);
        draw_row(trial, type, row);
        assert_int_equal(
            proof_row_read(&turn->row, &(words){row, row + strlen(row), false}, &trial->claim, &branch->entries),
            VERDICT_HOLDS);
        turn->is_lower = type < ROW_HALVES && draw(trial, 0, 1);
        turn->limit = 0;
        for (size_t index = 0; index < trial->bin_count; index++)
            turn->limit += term_of(trial, &turn->row, &trial->bins[index]);
        if (draw(trial, 0, 3) > 0)
            end += sprintf(end, " %" PRId64 " %s", draw(trial, 0, 2 * spread) * (turn->is_lower ? 1 : -1), row);
        branch->depth += (type > ROW_BINS && type < ROW_HALVES) || draw(trial, 0, 3) > 0;
    }
    for (size_t mode = 0; mode < trial->claim.mode_count && draw(trial, 0, 3) > 0; mode++) {
        end += sprintf(end, " weights %zu 0", mode);
        for (size_t dimension = 0; dimension < items->resource_count + 2; dimension++)
            end += sprintf(end, " %" PRId64, draw(trial, 0, 1) * draw(trial, 0, 4 * spread));
    }
    assert_int_equal(valuation_read(&trial->valuation, &(words){prices, end, false}, branch), VERDICT_HOLDS);
}

/* ---- The trials ---- */

static void expect_the_packing_to_survive(trial *trial) {
    wide demand = 0;
    int64_t bins = 0;
    assert_true(branch_survey(&trial->branch) && trial->branch.dearest == trial->claim.cutoff);
    assert_true(valuation_demand(&trial->valuation, &trial->branch, &demand));
    for (const trial_bin *bin = trial->bins; bin < trial->bins + trial->bin_count; bin++)
        if (bin->mode < trial->claim.mode_count) {
            assert_true(is_allowed(trial, bin));
            demand -= gain_of(trial, bin);
            bins++;
        }
    assert_true(demand <= 0 && bins <= trial->branch.most[0]);
}

typedef struct census {
    int64_t best, best_with_items;
    size_t listed; /* bins with items that gain at least what was asked */
} census;

static census try_all_bins(const trial *trial, int64_t least) {
    census census = {-GAIN_LIMIT, -GAIN_LIMIT, 0};
    size_t sizes = trial->claim.items.size_count;
    for (trial_bin bin = {0}; bin.mode < trial->claim.mode_count;) {
        int64_t gain = is_allowed(trial, &bin) ? gain_of(trial, &bin) : -GAIN_LIMIT;
        census.best = larger(census.best, gain);
        if (first_size_of(&bin) < sizes) {
            census.best_with_items = larger(census.best_with_items, gain);
            census.listed += gain >= least;
        }
        size_t index = 0;
        while (index < sizes && bin.counts[index]++ == trial->sample.counts[index])
            bin.counts[index++] = 0;
        bin.mode += index == sizes;
    }
    return census;
}

static void expect_the_search_to_be_exact(trial *trial) {
    census census = try_all_bins(trial, 0);
    int64_t best = census.best_with_items, least = best - draw(trial, 0, llabs(best) / 2 + 3);
    if (best == -GAIN_LIMIT)
        return;
    bin_search search;
    bin_list list = {0};
    assert_true(bin_search_open(&search, &trial->claim) &&
                subset_tally_set(&trial->tally, &trial->branch, &trial->valuation));
    search.width_bits = (int)draw(trial, 0, 9);
    bin_question too_low = {&trial->branch, &trial->valuation, &trial->tally, best, best - 1};
    bin_question enough = {&trial->branch, &trial->valuation, &trial->tally, census.best + 1, census.best};
    assert_int_equal(bin_search_answer(&search, &too_low, &list), VERDICT_FALSE);
    assert_int_equal(bin_search_answer(&search, &enough, &list), VERDICT_HOLDS);
    enough.least = least;
    assert_int_equal(bin_search_answer(&search, &enough, &list), VERDICT_HOLDS);
    assert_int_equal(list.count, try_all_bins(trial, least).listed);
    size_t kept = 0;
    enough.least += (best - least) / 2;
    assert_int_equal(bin_list_scan(&list, &too_low, &kept), VERDICT_FALSE);
    assert_int_equal(bin_list_scan(&list, &enough, &kept), VERDICT_HOLDS);
    assert_int_equal(kept, try_all_bins(trial, enough.least).listed);
    bin_search_close(&search);
    free(list.bins);
    free(list.entries.list);
}

static void no_rule_loses_a_packing_or_a_bin(void **state) {
    (void)state;
    const char *asked = getenv("GCBP_SEEDS");
    for (uint64_t seed = 0; seed < (asked == NULL ? 5000 : strtoull(asked, NULL, 10)); seed++) {
        trial trial = {.random = random_mix(~seed)};
        draw_packing(&trial, seed);
        assert_true(branch_open(&trial.branch, &trial.claim) && valuation_open(&trial.valuation, &trial.claim));
        draw_branch_and_prices(&trial);
        expect_the_packing_to_survive(&trial);
        expect_the_search_to_be_exact(&trial);
        subset_tally_free(&trial.tally);
        valuation_close(&trial.valuation);
        branch_close(&trial.branch);
        free(trial.claim.modes);
    }
}

/* If the step is taken, the other items must fit in one bin fewer. Returns whether it was. */
static bool try_fixing(const instance *instance, wide bins, const size_t *indices) {
    char step[ROW_LENGTH];
    int length = sprintf(step, "1 3 %zu %zu %zu", indices[0], indices[1], indices[2]);
    check check = {.instance = instance, .should_stop = never_stops};
    claim claim = {.check = &check, .subject = ON_COST, .group = EVERY_GROUP};
    fixing fixing = {0};
    bool is_taken = claim_open(&claim, bins + 1) == VERDICT_HOLDS &&
                    fixing_begin(&fixing, &claim) == VERDICT_HOLDS &&
                    fixing_take(&fixing, &claim, &(words){step, step + length, false}) == VERDICT_HOLDS;
    if (is_taken) {
        fixing_end(&fixing, &claim);
        assert_true(claim.cutoff == bins - 1 && brute_force(&claim.items) == bins - 1);
    }
    fixing_free(&fixing);
    free(claim.modes);
    return is_taken;
}

static void a_fixed_bin_loses_no_optimum(void **state) {
    (void)state;
    int taken = 0, refused = 0;
    for (uint64_t seed = 0; seed < 600; seed++) {
        uint64_t random = random_mix(seed);
        int64_t items[9], unit = (int64_t[]){1, 37, 1000000000000}[seed % 3];
        for (int64_t *bin = items; bin < items + 9; bin += 3) {
            bin[0] = unit * random_between(&random, 4, 16);
            bin[1] = unit * random_between(&random, 2, 11);
            bin[2] = unit * (30 - (random_between(&random, 0, 3) == 0)) - bin[0] - bin[1];
        }
        sample sample;
        sample_build(&sample, items, 9, 30 * unit, (int64_t[]){1, 1, 1, 1, 1, 1, 1, 1, 1}, 9);
        for (size_t count = sample.instance.size_count, triple = 0; triple < count * count * count; triple++) {
            size_t indices[] = {triple % count, triple / count % count, triple / count / count};
            bool is_full =
                sample.sizes[indices[0]] + sample.sizes[indices[1]] + sample.sizes[indices[2]] == 30 * unit;
            bool is_taken = (is_full || triple % 16 == 0) && try_fixing(&sample.instance, 3, indices);
            assert_true(is_full || !is_taken);
            taken += is_taken;
            refused += is_full && !is_taken;
        }
    }
    assert_true(taken > 500 && refused > 500);
}

/* Items of size 1 fill any bins to the brim, so then the bound is the optimum. */
static void whole_bins_cost_what_brute_force_finds(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 1000; seed++) {
        uint64_t random = random_mix(seed);
        kind kinds[4];
        level levels[4];
        for (size_t index = 0; index < 4; index++) {
            kinds[index] =
                (kind){random_between(&random, 0, 7), random_between(&random, 0, 3), EVERY_GROUP, index, 1, NULL};
            levels[index] = (level){ITEMS, random_between(&random, 0, 3) + 2 * kinds[index].capacity};
        }
        int64_t one = 1, count = random_between(&random, 1, ITEMS);
        instance instance = {.size_count = 1,
                             .sizes = &one,
                             .true_sizes = &one,
                             .counts = &count,
                             .capacity = 7,
                             .level_count = 4,
                             .levels = levels,
                             .kind_count = 4,
                             .kinds = kinds};
        job_optimum best = job_brute_force(&instance);
        assert_true(whole_bins_bound(&instance, EVERY_GROUP, count - best.shortfall.size) == best.cost);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(no_rule_loses_a_packing_or_a_bin),
                                       cmocka_unit_test(a_fixed_bin_loses_no_optimum),
                                       cmocka_unit_test(whole_bins_cost_what_brute_force_finds)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Every value that steers the solvers, with its reason. None decides whether an answer is right; limits that do
 * stand beside the code that relies on them.
 *
 * Effort is counted in one unit of *work*, about ten nanoseconds, so that one thread and one seed give one answer.
 */
#ifndef GCBP_BASE_TUNING_H
#define GCBP_BASE_TUNING_H

/* ---- Routing (run/) ---- */

/* An instance is light if the exact solver's first LP is about as quick as a grid's. That holds for few sizes, or
 * for more of them where bins are not crowded and a full pricing table has few cells. */
#define CROWDED_BIN_ITEMS 100 /* beyond this, each layer of the pricing table costs more than it prunes */
#define FEW_SIZES 60
#define FEW_SIZES_BIN_ITEMS 1000
#define LIGHT_SIZES 300
#define LIGHT_CELLS 2e9
#define MEDIUM_SIZES 1100 /* Clp's pivots slow down sharply past this many rows */
#define TINY_CELLS 1e7
/* Up to here a brief grid is a good start, and the exact solver should get most of the time. */
#define MEDIUM_TABLE_SIZES 3000
#define MEDIUM_CELLS 1e9
#define HEAVY_SIZES 10000 /* beyond this the first LP never ends within the usual time limit */

#define PROGRESS_INTERVAL 0.05 /* seconds between calls of the progress callback: quick enough for Ctrl-C */

/* Groups that are solved side by side. */
#define SUBSET_ITEMS 13          /* up to here the dynamic program over subsets beats an LP */
#define SUBSET_CELLS 300000      /* kinds times subsets, likewise */
#define FIRST_SLICE_SHARE 8      /* a hard group loses this part of its time to finding out that it is hard */
#define LEAST_SLICE_SECONDS 0.02 /* less does not pay for setting up an LP */
#define SLICE_GROWTH 1.5         /* a slice that is not this much longer would only repeat, so it gets a new seed */
#define ENDLESS_SECONDS 86400    /* a time limit beyond this is too long to cut into slices */

/* Portions that are solved afresh. */
#define PORTION_ROWS 300   /* as LIGHT_SIZES */
#define PORTION_KINDS 60   /* of the limited ones, each of which has a row and a pricing of its own */
#define PORTION_PATIENCE 8 /* failures in a row */
/* A fraction of the dive, to use the room that it leaves in its last bins. */
#define PORTION_SWAP_PATIENCE 5000000

/* Groups that share limited stock. */
#define PRICING_ROUNDS 16            /* the menu seldom grows after ten */
#define PRICING_TIME_SHARE 0.6       /* of the time that is left, for them all and then for the rations */
#define PRICING_ROUND_TIME_SHARE 0.2 /* so that there are a few rounds even with hard groups */
#define STOCK_PRICE_SCALE 16         /* prices are in such parts of the cost unit */
#define HIGHEST_STOCK_PRICE 8        /* dearest bins; only stock that is short would go higher */
#define PRICE_STEPS 300              /* on the menu: enough to halve each step some thirty times */
#define PRICE_WORK INT64_C(30000000) /* but no longer than a round of small groups takes */
#define MENU_PASSES 6                /* later ones hardly change the choice */

/* ---- Heuristics and bounds (heuristics/, bounds/) ---- */

#define FILL_STEPS_PER_SIZE 256       /* a greedy packing that takes more is no longer near-linear */
#define FILL_STEPS_BETWEEN_POLLS 4096 /* well under a millisecond */
#define PAIR_TRIALS 16                /* enough to find a nearly perfect pair where there is one */
#define MODE_TRIALS 12                /* all the modes of a usual price list */
#define LISTED_LEVELS_PER_DOUBLING 6  /* costs that come from a formula change little between these */
#define KARAMATA_FROM_ITEMS 32        /* with fewer items to a bin, that bound adds little to the others */
#define KARAMATA_SPARE_STEPS 200000   /* beyond a pass over the sizes: a few milliseconds */
#define MIX_ITEMS 500                 /* with more, the bins are seldom few */
#define MIX_LEVELS 64                 /* with more, the steps seldom suffice */
#define MIX_STEPS 50000               /* half a millisecond, which is less than an LP */
#define COVER_STEPS 2000              /* a tenth of a millisecond, since dives ask for the bound often */
#define COVER_GROUP_STEPS 20000000    /* groups times kinds: a few tenths of a second */

/* Local search. Before the exact solver it gets a small share of a first LP's work, which grows with the square of
 * the sizes. */
#define LEAST_SWAP_WORK 20000
#define SWAP_WORK_PER_SQUARED_SIZE 10
#define OPENING_SWAP_WORK 600000
#define LAST_SWAP_PATIENCE 300000000 /* three seconds without a gain, where nothing else is left to try */
#define DRAFT_ITEMS 5000             /* each step looks at every bin */
#define SWAPPED_SINGLES 32           /* a crowded bin offers a sample of its items, */
#define SWAPPED_PAIRS 36             /* and all pairs of up to nine */
#define SWAP_TRIALS_PER_WORK 20      /* as measured */
#define PORTION_BINS 200             /* enough to find a partner for most swaps */
#define PORTION_FAILURES 4           /* in a row, before other bins get their turn */
#define PALETTE_MODES 12             /* as MODE_TRIALS */
#define EXCHANGED_BINS 6             /* enough to reach nearly every total that the kinds add up to */
#define EXCHANGE_DRAW_DOUBLINGS 8    /* few draws give variety, and many give the gentlest exchange */
#define ROOM_PREMIUM 1.05            /* where costs go by capacity, this prefers the smaller step */
#define ATTEMPT_WORK_PER_BIN 60      /* some tens of swaps */
#define ATTEMPT_PROGRESS 4  /* an attempt goes on while each such effort takes this part off the overload */
#define GATHERING_ROUNDS 60 /* about the work of one attempt */
#define ROOMY_DRAWS 8       /* the partner is the roomiest of up to so many bins */
#define ATTEMPT_DOUBLINGS 6 /* the last bins to be saved need thousands */

/* Bin completion. */
#define COMPLETIONS_PER_SIZE 20              /* with more, hardly any anchor comes down to one */
#define MOST_SET_ASIDE 24                    /* items and bins; each node of the search carries its list */
#define MOST_SET_ASIDE_PENALTY 200.0         /* in bins; high enough to search breadth first */
#define COMPLETION_BINS_PER_SIZE 10          /* with more, no one item decides anything */
#define COMPLETION_REST_BINS 12              /* a dive packs this many in milliseconds */
#define COMPLETION_VISIT_WORK 1000000        /* about that dive */
#define COMPLETION_WORK_PER_SQUARED_SIZE 400 /* a small part of the root LP of such an instance */

/* ---- The grid (large/) ---- */

#define COARSE_FROM 200000                /* sizes, from which a coarse copy saves time */
#define MOST_PACKED_SIZES 2500000         /* beyond this only the copy is packed, as each pass would take seconds */
#define LOSS_PER_CLASS 1e-9               /* of the volume; uniform sizes give 30,000 classes and lose 0.003% */
#define FINE_FLUID_ITEMS 128              /* in a bin; then most of the cost is the fluid's, */
#define FINE_FLUID_HALVINGS 2             /* and its nodes lie so much closer */
#define GRID_MODES 3000                   /* with more, even the coarsest grid takes seconds */
#define LEAST_FINENESS 2                  /* 120 steps cost next to nothing */
#define GRID_TOLERANCE 2e-6               /* well below what the finest grid loses */
#define GRID_SMOOTHING 0.7                /* the share of the best prices in those that are tried first */
#define LEAST_USEFUL_GAIN 0.999           /* a bin with less value for its cost is of no interest to the LP */
#define GRID_PRICING_ROUNDS 400           /* only cycling takes more */
#define GRID_COLUMNS_PER_ROW 4            /* more slow each pivot down */
#define GRID_EXCESS_COST 8                /* dearest bins, for breaking a limit: above any useful price */
#define GRID_WORK_PER_ROW 30              /* of one pivot, as measured */
#define FIRST_GRID_WORK INT64_C(30000000) /* a third of a second for the first round, */
#define GRID_WORK_GROWTH 5                /* and for each next one what a grid twice as fine takes */
#define THOROUGH_ROUNDS 5                 /* by then the finest grid is solved */
#define NOTABLE_SHARE 5e-5                /* of the cost, from which one more bin of a level is worth a branch */
#define PART_NOTABLE_SHARE 4e-3           /* the same in a part, whose bound does not count */
#define LEVEL_TREE_LEAVES 200             /* the bound hardly moves after these */
#define BALANCING_PASSES 6                /* further ones even out little more */
#define SQUEEZES 3                        /* likewise, where a pass is dear */
#define PART_SHRINKAGE 8                  /* one bin in so many is repacked, so all parts together cost little */
#define WASTEFUL_SHARE 4                  /* one of so many of these is chosen for its waste, the others to mix */
#define MIXING_ITEMS 200                  /* a smaller part has too few ways to fill a bin */
#define FEWEST_REPACKED_ITEMS 60          /* likewise, when improving */
#define FEWEST_REPACKED_BINS 3            /* the greedy packing does as well on fewer */
#define MOST_GREEDY_SIZES 20000           /* in a larger part, the LP beats every greedy packing */
#define BYTES_PER_ENTRY 160               /* of a packing, for one thread, as measured */
#define ENTRIES_PER_SIZE 200              /* that a size with many items may come to have */
#define RELEASED_FROM_STACKS 500000       /* then the blocks that growing arrays leave are worth returning */

/* ---- Presolve (presolve/) ---- */

/* Dominance. */
#define TIGHT_WASTE_DIVISOR 16               /* with more of a bin to spare, every item has many completions */
#define DOMINANCE_SIZE_LIMIT 4000            /* each pass takes the square of this */
#define DOMINANCE_WORD_LIMIT ((wide)1 << 23) /* 64 MB of subset sums */
#define DOMINANCE_STEP_LIMIT 20000           /* for one item; fresh subset sums mostly settle it sooner */
/* Where nothing else is left to do; an item that resists so long is likely dominant. */
#define DOMINANCE_LAST_STEP_LIMIT 5000000

#define KIND_COMPARISONS 20000000 /* a tenth of a second for finding kinds that others replace */

/* ---- The exact solver (exact/) ---- */

/* The dense simplex method (lp/). */
#define DENSE_ROW_LIMIT 700       /* the inverse then leaves the cache, and Clp's sparse factors win */
#define DENSE_CALL_WORK 300       /* to set up a solve, however small */
#define FLOPS_PER_WORK 50         /* in straight vector code */
#define SPARSE_FLOPS 10           /* that one term of a sparse column is worth */
#define SLICED_FLOPS 3            /* and one of a sliced column */
#define LEAST_PIVOT 1e-7          /* a smaller one would magnify the errors in the inverse */
#define LEAST_BASIS_PIVOT 1e-6    /* a column with none as large is taken to depend on the others */
#define SIMPLEX_DRIFT 1e-11       /* a larger relative error after refinement calls for a new inverse */
#define FIRST_PUSH 1e-6           /* far above the tolerances, and far below real differences */
#define SIMPLEX_STALLS 20         /* degenerate pivots in a row before values are pushed */
#define SIMPLEX_ROUNDS 20         /* two to four are usual; with these two limits a cycle ends in Clp */
#define SIMPLEX_PIVOTS_PER_ROW 50 /* the second of those limits */

/* Work in Clp, fitted to its times: for each call and column, and for each pivot and its rows. */
#define LP_CALL_WORK 10000
#define LP_COLUMN_WORK 20
#define PIVOT_WORK 200
#define PIVOT_ROW_WORK 8

/* The master. Costs are in the LP's unit, about one bin. */
#define PRIMAL_TOLERANCE 1e-8
#define DUAL_TOLERANCE 1e-9      /* what the LP leaves undone is lost from the bound once for each bin */
#define PRICING_TOLERANCE 1e-8   /* above the LP's own, or known columns would seem to gain */
#define FIRST_PENALTY 4.0        /* on artificial columns; low, as it also bounds the duals */
#define PENALTY_GROWTH 16        /* reaches the limit in seven steps */
#define PENALTY_LIMIT 1e9        /* beyond this the real costs drown in rounding */
#define MASTER_SMOOTHING 0.65    /* the best duals' share in those that are priced */
#define LEAN_PASS_COLUMNS 10     /* a smoothed pass that finds fewer is a sign of stalling */
#define KEPT_COLUMNS_PER_ROW 1.5 /* each pivot scans all columns, and pricing finds dropped ones again cheaply */
#define KEPT_COLUMNS 100         /* besides, so that a small LP is seldom trimmed */
#define TRIMMING_EXCESS 1.5      /* trim only at this multiple, as each deletion costs a new factorisation */
#define BANNED_IDLENESS 0.02     /* a column that one node bans may serve the next */
#define ROW_IDLE_LIMIT 3         /* nodes for which a slack row stays, as neighbouring nodes share their rows */
#define DENOMINATOR_LIMIT 1e7    /* a double shows no larger denominator of a dual for sure */

/* Huge counts. A double must keep six digits for the fractions. */
#define COMFORTABLE_COUNT (1 << 24)
#define SHRUNKEN_COUNT 1048576.0 /* the largest count in the first solve */
#define FAR_FROM_BASE 1e4        /* a value beyond this moves the base */
#define BASE_MOVE_LIMIT 100      /* in one solve, in case it swings */
#define BASE_REACH 100000000     /* copies of a column's base that one solve may give up; wider bounds upset Clp */
#define FAR_SURPLUS 1e10 /* a row that the base covers by this much cannot bind, and is freed for that reason */

/* Items of size 0, of which a few stand for all. */
#define MOST_KEPT_ZEROS 4096        /* the LP copes with so many in one bin */
#define FEWER_ZEROS_TIME_SHARE 0.15 /* of the time left, for each attempt */
#define KEPT_ZEROS_GROWTH 64        /* so that few attempts reach that limit */

/* The corner relaxation. It takes turns with the tree. */
#define CORNER_LEAST_MEAN_COUNT 20      /* with fewer items of a size, the basis seldom makes up for a path */
#define CORNER_TURN 500000              /* work of the main tree, which mostly closes in its first turn */
#define CORNER_TURNS INT64_C(4)         /* times as long is a turn of the corners' tree */
#define CORNER_NODE_WORK 200000         /* on a node's relaxation; about what its LP and its trials take */
#define CORNER_NODE_DIVISOR 200         /* or this part of all work so far, as splits may lead nowhere */
#define CORNER_STALLS 5                 /* splits in a row that may gain nothing before that work grows */
#define CORNER_LEAF_FACTOR 10           /* times as much where only the poor splits on contents are left */
#define CORNER_FIRST_REACH_DIVISOR 1024 /* of the gap, which a poor packing makes far too wide */
#define CORNER_CHEAP_STEP 30000         /* work; after less, or hardly more than before, the reach doubles */
#define CORNER_GROWTH_DIVISOR 5         /* a fifth more reach takes several times the work */
#define CORNER_LEAST_RISE 1e-4          /* of the gap, which a child counts as even if it costs no more */
#define CORNER_PIVOT_LIMIT 200          /* degenerate pivots may cycle */
#define CORNER_WATCHED_LIMIT 4095       /* a watched row multiplies the residues by up to its limit */
#define CORNER_WATCHED_ROWS 4           /* so more are seldom within reach */
#define CORNER_COLUMN_LIMIT 500000      /* some 100 MB */
#define CORNER_LABEL_LIMIT (1 << 21)    /* likewise */
#define CORNER_COLUMN_WORK 50           /* these four turn its operations into work */
#define CORNER_LABEL_WORK 20
#define CORNER_MOVE_WORK 2
#define CORNER_DECISION_WORK INT64_C(20)

/* The Benders master. */
#define BENDERS_FEW_SIZES 20   /* up to here the master is as quick */
#define BENDERS_MODE_LIMIT 200 /* its rows are dense */
#define BENDERS_CUT_LIMIT 60   /* keeps its LP far smaller than the master */
#define BENDERS_PENALTY 1e3    /* for each bin's worth that is missing */
#define TRUST_LIMIT 100        /* nodes in a row that it may split before the master corrects it */

/* Pricing. */
#define FIRST_TABLE_WIDTH 2048                 /* cells to a bin; a row then stays in the first cache */
#define SMALL_TABLE 250000                     /* cells, which stay in the second cache */
#define TABLE_MEMORY_LIMIT ((size_t)384 << 20) /* for each thread */
#define UNASKED_TABLE_CELLS (1 << 22) /* asking the system for its memory takes longer than filling these */
#define LAYER_LIMIT 1000              /* a mode of more items gets only FEW_LAYERS; the search does the rest */
#define FEW_LAYERS 16
#define USE_LIMIT 4        /* columns of one pass that may share an item, so that the LP can use them together */
#define USES_PER_COPY 3    /* an item with several copies may enter more, */
#define MOST_EXTRA_USES 10 /* but not crowd out the others */
#define SWEEP_STEPS 200    /* for one column of a sweep: enough to go down once and look around */
#define SWEEP_STEPS_PER_ITEM 8  /* as going down looks at every item */
#define SWEEP_MARGIN_DIVISOR 16 /* smaller improvements on a column are not worth the steps */
#define FEW_PRICED_COLUMNS 3    /* a sweep that finds no more is followed by the full search */
/* Sweeps on too coarse a table find poor columns for ever, and only the full search shows it. */
#define MOST_SWEPT_PASSES 8
#define SEARCH_ALLOWANCE 20000 /* steps of the full search before a finer table is tried */
#define POLL_INTERVAL 20000    /* steps; some 0.2 ms */

/* Cuts and enumeration. */
#define LEAST_CUT_EXCESS 0.1          /* weaker cuts slow the pricer more than they raise the bound */
#define CUTS_PER_ROUND 40             /* each is a row of the LP, and a term in pricing */
#define CUTS_PER_SIZE 3               /* more cuts on one size mostly say the same */
#define FIRST_CUT_ROUNDS 10           /* where cuts start; the nodes below get one round */
#define SPARE_ROWS 30                 /* for cuts and decisions, beyond half as many as there are sizes */
#define CUT_CANDIDATE_LIMIT 2000      /* plenty to choose a round from */
#define CUT_SIZE_LIMIT 1500           /* separation keeps a table of all pairs */
#define LEAST_CARDINALITY_EXCESS 0.05 /* items; less is not worth a node */
#define CARDINALITY_LEVEL_LIMIT 500   /* each level's limit takes a pass over the sizes */
#define ENUMERATION_LIMIT 20000       /* columns; scanning more takes longer than pricing */
#define ENUMERATION_WAIT 10           /* times the work of the last attempt, which caps their share */

/* Branching. */
#define SPLIT_TOLERANCE 1e-4  /* a fraction this near to a whole number may be the LP's rounding */
#define LEAST_VOID_SCORE 0.02 /* weaker splits on large items only put off the cuts and the splits on pairs */
#define PAIRED_ENTRIES 12     /* long columns add many pairs of small items, which make poor splits */
#define ACTIVITY_DECAY 0.98   /* remembers the last fifty or so closed nodes */
#define COUNTER_SPELL 3000000 /* work; long enough to pay for the change of basis */

/* Primal heuristics. Shares are of a thread's work. */
#define HEURISTIC_SHARE 0.4
#define SECOND_HEURISTIC_SHARE 0.7 /* every second thread; threads that differ do more together */
/* Of the usual share while the counters are fractional, as dives then seldom succeed. */
#define FRACTIONAL_SHARE 0.3
#define FRESH_SHARE 0.5              /* when they have just become whole, and a dive may end the search */
#define HEURISTIC_PATIENCE 100000000 /* work; most best packings are found within it */
#define STALE_SHARE 0.3              /* of later work counts towards their share */
#define LONG_ROOT_WORK 3000000    /* after a root of this much, the first dive is worth running beside the tree */
#define ROUNDING_SHARE 0.1        /* for tries that find nothing; the others are free */
#define ROUNDING_WORK 100000      /* a rounding that fits at all mostly does so at once */
#define FIRST_SEARCH_WORK 1000000 /* for the exact search at the end of a dive */
#define FIRST_DIVE_SHARE 0.05     /* of the columns in use, rounded up in one step */
#define TRIES_PER_STEP 3          /* then an earlier step is likely to blame */
#define FEW_COPIES 27             /* of a column, which a careful dive leaves free */
#define LEVEL_BONUS 0.3           /* crowded bins are the hardest to fill, and so are fixed first */
#define WAYPOINT_RATIO 0.7        /* between the items of the remainders that a dive keeps for its exact searches */
#define WAYPOINT_LIMIT 128        /* enough for 10^15 items at that ratio */
#define FIRST_REPACKED_BINS 12    /* few enough for a complete search; it then adapts */
#define MOST_REPACKED_BINS 1000   /* keeps one attempt short */

/* Short stock: the share of the time left that goes to leaving out less, before the cost is lowered. */
#define SHORTFALL_TIME_SHARE 0.7
#define PRICED_SIZE_LIMIT (1 << 26)   /* in the row of the allowance; its price gets the other bits */
#define FEW_SHORT_KINDS 8             /* up to here each is tried with less stock, for a bound on the cost */
#define SHORTFALL_BOUND_STEPS 4000000 /* pairs of a size and a kind */
#define SETTLED_COST_TIME_SHARE 0.97  /* where counting already proves the cost */

/* Certificates. */
#define CERTIFIED_SIZE_LIMIT 5000  /* beyond this no LP for a proof ends in time */
#define CERTIFIED_SEARCH_SHARE 0.7 /* of the time limit, where groups must be proven after the search */
#define LEAST_CLAIM_TIME_SHARE 0.1 /* of the time left, for one group; most need far less, and pass it on */

/* ---- Resources ---- */

#define DENSELY_SAMPLED_LEVELS 6  /* the heuristics try so many of a kind's first levels, then ever fewer */
#define DUAL_FUNCTION_PARTS 6     /* finer parts give little more than the volume */
#define CLIQUE_SIZES 1000         /* all pairs of these are compared */
#define PURCHASE_LEVELS 16        /* beyond these, whole bins add up to nearly any total */
#define PURCHASE_STEPS 100000     /* keeps the bound quick */
#define FIT_PATIENCE 24           /* leaves of the tree for one item; two dimensions seldom need more */
#define FIT_COPIES_DIVISOR 8      /* one step takes this part of the copies that fit */
#define FIT_TAIL_ITEMS 3          /* the last items of a bin, which a try replaces */
#define FIT_DRAWS 4               /* for a random item that fits */
#define FIT_TYPE_TRIALS 32        /* types of bin that are filled, at most, to choose one */
#define FIT_LEAST_WEIGHT 0.1      /* of all dimensions together, beside the bound's weights */
#define FIT_FROM_SIZES 500        /* times kinds; with fewer, random tries gain less than the local search does */
#define MANY_RESOURCE_SIZES 20000 /* from here on, a pass over them takes a noticeable time */
#define FIT_MOST_TRIES 4096       /* for one bin; each pass has four times as many */
#define FIT_OPENING_WORK 10000000 /* before the exact solver, passes with tries end once one takes this */
#define RESOURCES_POLL_WORK 20000 /* some 0.2 ms */
#define EXCHANGE_SUBSETS 32       /* of a bin, beyond which its pairs are sampled */
#define EXCHANGE_PARTNERS 200     /* bins that are looked at for an exchange */
#define EXCHANGE_EAGER_PARTNERS 4 /* or only so many, once one improves */
#define WEIGHT_GROWTH 4.0F        /* of an overload that stays; with slower growth most scans find nothing */
#define WEIGHT_MEMORY 0.9F        /* the part of the weights that is kept after as many raises as there are bins */
/* The first local search is about as patient as the exact solver's first LP is slow: by the square of the sizes. */
#define SHRINK_WORK_PER_PAIR 15
#define SHRINK_OPENING_WORK 30000000
#define SHRINK_SHARE 0.3             /* of the exact solver's work, beside it */
#define SHRINK_REMAINDER_WORK 100000 /* its patience with what a dive has left */
#define SHRINK_BINS 1000             /* that one attempt of the local search takes, with at most so many items */
#define SHRINK_ITEMS 20000
#define SHRINK_PROPOSALS 400    /* random changes of types, at most, of which it tries the easiest */
#define SHRINK_ATTEMPTS 8       /* share the patience, where there are several ways to be cheaper */
#define SHRINK_FAILURES 16      /* attempts that cannot even be set out, before it gives up */
#define SHRINK_PATIENCES 8      /* it ends after so many times its patience, however well it does */
#define SHRINK_STEP_WORK 300000 /* for each further saving among the same few bins of a large packing */

/* Pricing with resources. */
#define MULTIPLIER_STEPS 50        /* of the simplex method, beyond two for each item, in case it cycles */
#define SURROGATE_TABLE_WIDTH 2048 /* as FIRST_TABLE_WIDTH */
#define DIMENSION_TABLE_WIDTH 256  /* coarser, as these only back up the surrogate */
#define TABLED_DIMENSIONS 2        /* with more, a single one seldom cuts off what the surrogate does not */
/* This part of an item's size adds to its rank, as large items narrow the search. */
#define SIZE_PREFERENCE_DIVISOR 8
#define VECTOR_SWEEP_STEPS 200  /* the fewest, for one column */
#define VECTOR_USE_LIMIT 6      /* as USE_LIMIT */
#define VECTOR_SEARCH_SWEEPS 8  /* the full search gets the steps of so many sweeps */
#define VECTOR_MANY_COLUMNS 10  /* a sweep that finds more is not followed by it */
#define VECTOR_SWEPT_MODES 6    /* a pass sweeps over all items about so many times, however many modes there are */
#define BULK_COPIES 8           /* in the fractional knapsack, from which a sweep also starts there */
#define BULK_SPARE_COPIES 0.5   /* of each item, that it leaves to the search */
#define PLANE_CELLS (1 << 21)   /* it is filled anew for each pass */
#define PLANE_CELLS_PER_WORK 64 /* that one item updates */
#define PLANE_ROW_CELLS 32      /* starting a row costs as much as these */
#define PLANE_PREFERENCE 2 /* it is worth so many times the steps that it saves, as it also gives better bounds */
#define PLANE_MEMORY 32    /* passes, after which the search has another go without it */
/* Column generation with resources can tail off for long. The root then pauses for the heuristics, first after this
 * work and then whenever it has grown by the factor, and a step of a dive gets a part of the work done so far. */
#define FIRST_INTERLUDE_WORK 15000000
#define INTERLUDE_GROWTH 3
#define TAIL_SHARE 0.1 /* with modes it then ends once it can rise only this part of the way to the cutoff */
#define DIVE_STEP_WORK 2000000
#define DIVE_STEP_DIVISOR 64
#define VECTOR_PROOF_STEPS 50000000 /* after which it first gives up */

/* ---- Preferences (prefer/) ---- */

#define PREFERENCE_SHARE 0.2        /* of the time limit, which the search for the least cost leaves */
#define CLOSING_PASSES 10           /* ending takes so many times as long as the first look at the packing */
#define PREFERENCE_POLL_WORK 100000 /* a millisecond */
#define ENTRY_WORK 5                /* to copy, sort or check one entry */
/* A search goes on for an eighth or so of the time limit after its last gain: its *patience*. Limits outside this
 * range count as its ends, so that a short one is used up, and a search without one still ends. */
#define PATIENCE_PER_SECOND 1.2e7
#define LEAST_PATIENT_SECONDS 10
#define MOST_PATIENT_SECONDS 600

/* The exact tables take any 12 items in a few kinds, in 13 MB and a tenth of a second. */
#define TINY_TABLE_CELLS 100000
#define TINY_WORK 10000000

/* Exchanges between pairs of bins. */
#define LOOSE_ITEMS 12       /* all 4,096 ways to share these between two bins take 10 microseconds */
#define ALL_PAIRS_LOTS 40    /* with more patterns in a group, a round would grow with their square, */
#define RANDOM_PARTNERS 3    /* so each meets only these */
#define SPARE_LOTS 200       /* by which exchanges may lengthen even a short plan */
#define HEAD_PROGRESS 64     /* a round is a gain if it changes the number of leading bins by one in so many */
#define LEAST_IDLE_ROUNDS 6  /* to let the bins behind the leaders gain too */
#define MOST_IDLE_ROUNDS 400 /* a small plan has been everywhere by then */

/* Bisection. Each share divides the patience. */
#define BALANCE_EXCHANGE_SHARE 8  /* wandering often finds a perfect balance; */
#define OFFCUT_EXCHANGE_SHARE 200 /* for offcuts the LP is quicker */
#define LATER_OFFCUTS_SHARE 12    /* for all the offcuts after the longest */
#define BISECTION_SHARE 4         /* for a question whose answer cannot end the search */
#define QUESTION_WORK 20000       /* to set up a solve, */
#define POLL_WORK 1000            /* and between two of its polls, most of which are pivots */
#define POLL_WORK_PER_SIZE 10

/* The turns of the three searches for fewer patterns. */
#define PATTERN_PATIENCES 2  /* on tight orders, gains come seldom and by chance */
#define FIRST_TURN_WORK 2000 /* for each pattern, so that every group soon has had a turn */
#define TURNS_OF_PATIENCE 16 /* turns stop growing at about this part of the patience */
#define ORDERLY_SHARE 2      /* the search of a whole group gets half of a turn's work, */
#define SEQUENCE_SHARE 2     /* and the sequential heuristic half as much as the search by a few patterns */

/* Cutting patterns again. */
#define RECUT_PATTERNS 6          /* at a time; with more, too few choices of copies can be tried */
#define DRAW_ENTRANTS 30          /* enough to find a pattern that shares a size */
#define RANDOM_MODES 2            /* besides the patterns' own; each multiplies the choices */
#define RECUT_WORK 20000          /* for one set of patterns, */
#define RANDOM_FILL_WORK 2000     /* and for one choice of their copies: many short tries find more */
#define NEARBY_TRIALS 20          /* about as many as that work allows */
#define ORDERLY_FILL_WORK 5000000 /* the clock is not read within one choice */
#define ORDERLY_LOTS 24           /* with more patterns, cutting a whole group again is hopeless */
#define SUMS_CAPACITY 131072      /* beyond this, bit sets of sums cost more than they prune */

/* The sequential heuristic. */
#define SEQUENCE_LEAST_LOTS 10  /* fewer are better served by the other searches */
#define SEQUENCE_LOTS 2000      /* the first time; */
#define SEQUENCE_LATER_LOTS 60  /* after that, smaller sets have quicker remainders */
#define SEQUENCE_SIZES 2000     /* it recurses once for each size in a bin */
#define SEQUENCE_STEPS 3000     /* in search of one pattern */
#define SEQUENCE_JITTER 8       /* runs differ by taking up to an eighth fewer copies, */
#define SEQUENCE_LEAST_WASTE 50 /* and by a pattern's waste, in percent of the mean that is still to come */
#define SEQUENCE_MOST_WASTE 300
#define SEQUENCE_QUESTION_WORK 2000000 /* a remainder that takes longer is better made larger */

/* ---- The scheme (aptas/) ---- */

#define GUIDE_GAP 0.25                /* of epsilon for the first guide, and of that for the second */
#define EXACT_ROW_DEFICIT 1e-4        /* items to a bin, from which a threshold row is added: rounding noise, */
#define GUIDED_ROW_DEFICIT 0.05       /* or in a guided run, a tenth of what is tolerated */
#define SCHEME_WORK INT64_C(50000000) /* a guided run prices for half a second, as the guide is already good */
#define SCHEME_LARGE_SIZES 2000       /* with more rows of either sort, its LP would take far longer */
#define SCHEME_THRESHOLDS 200
#define GUIDE_COLUMNS 5000   /* a sample is as good a start as all of the guide's bins */
#define SCHEME_TREE_ROWS 150 /* Cbc ends within some tenths of a second under these four */
#define SCHEME_TREE_COLUMNS 500
#define SCHEME_TREE_NODES 100
#define SCHEME_TREE_ROUNDS 3
#define SCHEME_LOAD_RANGES 512       /* pricing keeps the best bin in each, which loses 0.2% of a bin at a time */
#define SCHEME_COLUMNS_PER_ROUND 100 /* more would mostly be alike */

#endif

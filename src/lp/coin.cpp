// The only file that sees COIN-OR. It keeps exceptions, logs and signal handlers away from the library, and
// lets a callback cancel a solve.
#include "lp/coin.h"

#include <ClpEventHandler.hpp>
#include <ClpPrimalColumnSteepest.hpp>
#include <ClpSimplex.hpp>
#include <ClpSolve.hpp>
#ifndef GCBP_WITHOUT_CBC
#include <CbcEventHandler.hpp>
#include <CbcModel.hpp>
#include <OsiClpSolverInterface.hpp>
#endif

#include <algorithm>
#include <chrono>
#include <cxxabi.h>
#include <memory>
#include <mutex>
#include <new>
#include <thread>
#include <vector>

namespace {

struct Stopper {
    bool (*should_stop)(void *);
    void *user;

    bool operator()() const {
        return should_stop != nullptr && should_stop(user);
    }
};

class SimplexCanceller : public ClpEventHandler {
public:
    explicit SimplexCanceller(Stopper stopper) : stopper_(stopper) {
    }
    int event(Event which) override {
        return which == endOfIteration && stopper_() ? 0 : -1;
    }
    ClpEventHandler *clone() const override {
        return new SimplexCanceller(*this);
    }

private:
    Stopper stopper_;
};

// Runs `action`, which returns a status, and turns its exceptions into statuses. A callback may end its thread, as
// Python's does for a daemon thread at exit. That unwinds like an exception, and aborts the process if caught.
template <typename Action> lp_status guarded(Action action) {
    try {
        return action();
    } catch (const std::bad_alloc &) {
        return LP_NO_MEMORY;
#ifdef __GLIBCXX__
    } catch (const abi::__forced_unwind &) {
        throw;
#endif
    } catch (...) {
        return LP_FAILED;
    }
}

lp_status status_of(const ClpSimplex &model) {
    switch (model.status()) {
    case 0:
        return LP_OPTIMAL;
    case 1:
        return LP_INFEASIBLE;
    case 3:
    case 5:
        return LP_STOPPED;
    default:
        return LP_FAILED;
    }
}

ClpSimplex::Status status_for(const variables &side, int index) {
    if (side.standings[index] == BASIC)
        return ClpSimplex::basic;
    bool has_lower = side.lower[index] > -LP_INFINITY, has_upper = side.upper[index] < LP_INFINITY;
    if (has_upper && (side.standings[index] == AT_UPPER || !has_lower))
        return ClpSimplex::atUpperBound;
    return has_lower ? ClpSimplex::atLowerBound : ClpSimplex::isFree;
}

unsigned char standing_for(ClpSimplex::Status status) {
    return status == ClpSimplex::basic ? BASIC : status == ClpSimplex::atUpperBound ? AT_UPPER : AT_LOWER;
}

void load(ClpSimplex &model, const program &source) {
    const variables &rows = source.rows, &columns = source.columns;
    model.setLogLevel(0);
    model.loadProblem(columns.count, rows.count, source.starts, source.indices, source.coefficients, columns.lower,
                      columns.upper, columns.costs, rows.lower, rows.upper);
    model.scaling(source.is_scaled ? 3 : 0);
    model.setPrimalTolerance(source.primal_tolerance);
    model.setDualTolerance(source.dual_tolerance);
    // For many short solves: no copy by rows, no fresh factors after a few pivots, fewer checks at the end, and
    // partial pricing until a solve turns out to be long.
    model.setSpecialOptions(256 | 2048 | 4096);
    ClpPrimalColumnSteepest pricing(4);
    model.setPrimalColumnPivotAlgorithm(pricing);
    SimplexCanceller canceller({source.should_stop, source.user});
    model.passInEventHandler(&canceller);
    model.createStatus();
    for (int column = 0; column < columns.count; column++)
        model.setColumnStatus(column, status_for(columns, column));
    for (int row = 0; row < rows.count; row++)
        model.setRowStatus(row, status_for(rows, row));
    std::copy_n(columns.values, columns.count, model.primalColumnSolution());
    std::copy_n(rows.values, rows.count, model.primalRowSolution());
}

void store(const ClpSimplex &model, program &target) {
    variables &rows = target.rows, &columns = target.columns;
    for (int column = 0; column < columns.count; column++)
        columns.standings[column] = standing_for(model.getColumnStatus(column));
    for (int row = 0; row < rows.count; row++)
        rows.standings[row] = standing_for(model.getRowStatus(row));
    std::copy_n(model.getColSolution(), columns.count, columns.values);
    std::copy_n(model.getReducedCost(), columns.count, columns.reduced_costs);
    std::copy_n(model.getRowActivity(), rows.count, rows.values);
    std::copy_n(model.getRowPrice(), rows.count, rows.reduced_costs);
    target.objective = model.objectiveValue();
    target.iterations += model.numberIterations();
}

} // namespace

lp_status coin_solve(program *program, bool is_dual) {
    return guarded([&] {
        ClpSimplex model;
        load(model, *program);
        if (is_dual)
            model.dual();
        else
            model.primal();
        store(model, *program);
        return status_of(model);
    });
}

// Only the paper's scheme solves integer programs, and the web page does without it.
#ifdef GCBP_WITHOUT_CBC

lp_status coin_solve_integer(const program *, const bool *, int, double *, bool *) {
    return LP_FAILED;
}

#else

namespace {

class TreeCanceller : public CbcEventHandler {
public:
    explicit TreeCanceller(Stopper stopper) : stopper_(stopper) {
    }
    using CbcEventHandler::event;
    CbcAction event(CbcEvent which) override {
        return (which == node || which == treeStatus) && stopper_() ? stop : noAction;
    }
    CbcEventHandler *clone() const override {
        return new TreeCanceller(*this);
    }

private:
    Stopper stopper_;
};

// Cbc is not re-entrant.
std::mutex cbc_lock;

} // namespace

static lp_status branch_and_bound(const program *program, const bool *is_integer, int node_limit, double *values,
                                  bool *found) {
    const int columns = program->columns.count;
    const Stopper stopper{program->should_stop, program->user};
    ClpSimplex model;
    load(model, *program);
    OsiClpSolverInterface solver(&model, false);
    solver.messageHandler()->setLogLevel(0);
    ClpSolve options;
    options.setSpecialOption(2, 1); // Leave SIGINT alone.
    solver.setSolveOptions(options);
    for (int column = 0; column < columns; column++)
        if (is_integer[column])
            solver.setInteger(column);
    // Clp fails an assertion when it shrinks a model with fewer than three rows and columns (coin-or/Clp#288).
    while (solver.getNumRows() < 4)
        solver.addRow(0, nullptr, nullptr, -LP_INFINITY, LP_INFINITY);
    CbcModel tree(solver);
    tree.setLogLevel(0);
    tree.setMaximumNodes(node_limit);
    TreeCanceller canceller(stopper);
    tree.passInEventHandler(&canceller);
    tree.branchAndBound();
    *found = tree.bestSolution() != nullptr;
    if (*found)
        std::copy_n(tree.bestSolution(), columns, values);
    if (stopper() || tree.status() == 1 || tree.status() == 5)
        return LP_STOPPED;
    if (tree.status() != 0)
        return LP_FAILED;
    return *found ? LP_OPTIMAL : LP_INFEASIBLE;
}

lp_status coin_solve_integer(const program *program, const bool *is_integer, int node_limit, double *values,
                             bool *found) {
    const Stopper stopper{program->should_stop, program->user};
    return guarded([&] {
        std::unique_lock<std::mutex> turn(cbc_lock, std::defer_lock);
        while (!turn.try_lock()) {
            if (stopper())
                return LP_STOPPED;
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
        }
        return branch_and_bound(program, is_integer, node_limit, values, found);
    });
}

#endif

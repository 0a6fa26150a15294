// The only file that sees COIN-OR. It keeps exceptions, logs and signal handlers away from the library, and
// lets a callback cancel a solve.
#include "lp/lp.h"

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

template <typename Change> bool succeeds(Change change) {
    return guarded([&] {
               change();
               return LP_OPTIMAL;
           }) == LP_OPTIMAL;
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

} // namespace

struct lp {
    ClpSimplex model;
    Stopper stopper{};
};

lp *lp_new(int rows, const double *row_lower, const double *row_upper, bool (*should_stop)(void *), void *user) {
    std::unique_ptr<lp> program;
    bool made = succeeds([&] {
        program = std::make_unique<lp>();
        program->stopper = {should_stop, user};
        ClpSimplex &model = program->model;
        const CoinBigIndex no_columns = 0;
        model.setLogLevel(0);
        model.loadProblem(0, rows, &no_columns, nullptr, nullptr, nullptr, nullptr, nullptr, row_lower, row_upper);
        model.scaling(0);
        // For many short solves: no copy by rows, no fresh factors after a few pivots, fewer checks at the end, and
        // partial pricing until a solve turns out to be long.
        model.setSpecialOptions(256 | 2048 | 4096);
        ClpPrimalColumnSteepest pricing(4);
        model.setPrimalColumnPivotAlgorithm(pricing);
        SimplexCanceller canceller(program->stopper);
        model.passInEventHandler(&canceller);
    });
    return made ? program.release() : nullptr;
}

void lp_free(lp *program) {
    delete program;
}

bool lp_add_columns(lp *program, lp_vectors columns, const double *costs, const double *column_upper) {
    return columns.count == 0 || succeeds([&] {
               program->model.addColumns(columns.count, nullptr, column_upper, costs, columns.starts,
                                         columns.indices, columns.values);
           });
}

bool lp_add_rows(lp *program, lp_vectors rows, const double *row_lower, const double *row_upper) {
    return rows.count == 0 || succeeds([&] {
               program->model.addRows(rows.count, row_lower, row_upper, rows.starts, rows.indices, rows.values);
           });
}

bool lp_delete_columns(lp *program, int count, const int *columns) {
    return count == 0 || succeeds([&] { program->model.deleteColumns(count, columns); });
}

bool lp_delete_rows(lp *program, int count, const int *rows) {
    return count == 0 || succeeds([&] { program->model.deleteRows(count, rows); });
}

void lp_set_row_bounds(lp *program, int row, double lower, double upper) {
    program->model.setRowBounds(row, lower, upper);
}

void lp_set_column_lower(lp *program, int column, double lower) {
    program->model.setColumnLower(column, lower);
}

void lp_set_column_upper(lp *program, int column, double upper) {
    program->model.setColumnUpper(column, upper);
}

void lp_set_column_cost(lp *program, int column, double cost) {
    program->model.setObjectiveCoefficient(column, cost);
}

void lp_enable_scaling(lp *program) {
    program->model.scaling(3);
}

void lp_set_tolerance(lp *program, double primal, double dual) {
    program->model.setPrimalTolerance(primal);
    program->model.setDualTolerance(dual);
}

bool lp_suggest_basis(lp *program, const bool *column_is_basic, const bool *row_is_basic) {
    return succeeds([&] {
        ClpSimplex &model = program->model;
        model.createStatus();
        for (int column = 0; column < model.numberColumns(); column++)
            if (column_is_basic[column])
                model.setColumnStatus(column, ClpSimplex::basic);
        for (int row = 0; row < model.numberRows(); row++)
            if (!row_is_basic[row])
                model.setRowStatus(row, model.rowLower()[row] > -LP_INFINITY ? ClpSimplex::atLowerBound
                                                                             : ClpSimplex::atUpperBound);
    });
}

lp_status lp_solve_primal(lp *program) {
    return guarded([&] {
        program->model.primal();
        return status_of(program->model);
    });
}

lp_status lp_solve_dual(lp *program) {
    return guarded([&] {
        program->model.dual();
        return status_of(program->model);
    });
}

double lp_objective(const lp *program) {
    return program->model.objectiveValue();
}

const double *lp_values(const lp *program) {
    return program->model.getColSolution();
}

const double *lp_duals(const lp *program) {
    return program->model.getRowPrice();
}

const double *lp_reduced_costs(const lp *program) {
    return program->model.getReducedCost();
}

bool lp_column_is_basic(const lp *program, int column) {
    return program->model.statusExists() && program->model.getColumnStatus(column) == ClpSimplex::basic;
}

bool lp_row_is_basic(const lp *program, int row) {
    return !program->model.statusExists() || program->model.getRowStatus(row) == ClpSimplex::basic;
}

int lp_iterations(const lp *program) {
    return program->model.numberIterations();
}

// Only the paper's scheme solves integer programs, and the web page does without it.
#ifdef GCBP_WITHOUT_CBC

lp_status lp_solve_integer(lp *, const bool *, int, double *, bool *found) {
    *found = false;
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

static lp_status branch_and_bound(lp *program, const bool *is_integer, int node_limit, double *values,
                                  bool *found) {
    const int columns = program->model.numberColumns();
    OsiClpSolverInterface solver(new ClpSimplex(program->model), true);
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
    TreeCanceller canceller(program->stopper);
    tree.passInEventHandler(&canceller);
    tree.branchAndBound();
    *found = tree.bestSolution() != nullptr;
    if (*found)
        std::copy_n(tree.bestSolution(), columns, values);
    if (program->stopper() || tree.status() == 1 || tree.status() == 5)
        return LP_STOPPED;
    if (tree.status() != 0)
        return LP_FAILED;
    return *found ? LP_OPTIMAL : LP_INFEASIBLE;
}

lp_status lp_solve_integer(lp *program, const bool *is_integer, int node_limit, double *values, bool *found) {
    *found = false;
    lp_status relaxed = lp_solve_primal(program);
    if (relaxed != LP_OPTIMAL)
        return relaxed;
    const int columns = program->model.numberColumns();
    if (std::none_of(is_integer, is_integer + columns, [](bool whole) { return whole; })) {
        std::copy_n(lp_values(program), columns, values);
        *found = true;
        return LP_OPTIMAL;
    }
    return guarded([&] {
        std::unique_lock<std::mutex> turn(cbc_lock, std::defer_lock);
        while (!turn.try_lock()) {
            if (program->stopper())
                return LP_STOPPED;
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
        }
        return branch_and_bound(program, is_integer, node_limit, values, found);
    });
}

#endif

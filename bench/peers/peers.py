"""The Python peers. Each prints its median time and its answer as JSON. usage: peers.py TASK FOLDER [NUMBER...]"""
import json
import os
import sys
import time
import warnings

import numpy as np

warnings.simplefilter('ignore')
task, folder, *numbers = sys.argv[1:]


def read(name, kind=np.float64):
    return np.fromfile(os.path.join(folder, name), dtype=kind)


def matrix():
    with open(os.path.join(folder, 'shape')) as file:
        shape = tuple(map(int, file.read().split()))
    if not os.path.exists(os.path.join(folder, 'starts')):
        return read('values').reshape(shape)
    from scipy.sparse import csr_matrix
    return csr_matrix((read('values'), read('indices', np.int32), read('starts', np.int32)), shape=shape)


def timed(work, repeats=5):
    seconds = []
    for _ in range(repeats):
        started = time.perf_counter()
        answer = work()
        seconds.append(time.perf_counter() - started)
    return float(np.median(seconds)), answer


def sgd(step, cycles):
    """The time of one fit less that of a one-cycle fit, which leaves out the checks of the input."""
    from sklearn.linear_model import SGDClassifier, SGDRegressor
    A, b = matrix(), read('targets')
    common = dict(penalty=None, fit_intercept=False, shuffle=False, tol=None, learning_rate='constant', eta0=step)

    def fit(count):
        if isinstance(A, np.ndarray):
            return SGDRegressor(loss='epsilon_insensitive', epsilon=0, max_iter=count, **common).fit(A, b)
        return SGDClassifier(loss='hinge', max_iter=count, **common).fit(A, b)

    (once, _), (whole, model) = timed(lambda: fit(1), 3), timed(lambda: fit(int(cycles)), 3)
    return dict(seconds=(whole - once) / (cycles - 1), x=model.coef_.ravel().tolist())


def classic(step, cycles):
    A, b = matrix(), read('targets')
    x = np.zeros(A.shape[1])

    def iterate():
        residuals = A @ x - b
        x[:] -= step * (np.sign(residuals) @ A)
        return np.abs(residuals).sum()

    return dict(seconds=timed(iterate, int(cycles))[0], x=x.tolist())


def loosest(fit, value, optimum):
    for tolerance in 10.0 ** np.arange(-1, -10, -0.5):
        if value(fit(tolerance)) <= optimum * (1 + 1e-6):
            seconds, x = timed(lambda: fit(tolerance))
            return dict(seconds=seconds, value=value(x))
    raise SystemExit('No tolerance reaches 1e-6.')


def liblinear(optimum):
    from sklearn.svm import LinearSVC
    A, b = matrix(), read('targets')
    settings = dict(loss='hinge', dual=True, C=1, fit_intercept=False, max_iter=10**7, random_state=1)
    return loosest(lambda tolerance: LinearSVC(tol=tolerance, **settings).fit(A, b).coef_.ravel(),
                   lambda x: np.maximum(0, 1 - b * (A @ x)).sum() + x @ x / 2, optimum)


def lasso(weight, optimum):
    from sklearn.linear_model import Lasso
    A, b = np.asfortranarray(matrix()), read('targets')
    settings = dict(alpha=weight / len(b), fit_intercept=False, copy_X=False, max_iter=10**5)
    tries = [loosest(lambda tolerance: Lasso(tol=tolerance, precompute=gram, **settings).fit(A, b).coef_,
                     lambda x: ((A @ x - b) ** 2).sum() / 2 + weight * np.abs(x).sum(), optimum)
             for gram in (False, True)]
    return min(tries, key=lambda result: result['seconds'])


def highs(is_cover):
    """The linear relaxation, whose optimum is the best Lagrangian bound."""
    from scipy.optimize import linprog
    from scipy.sparse import csr_matrix
    uses, costs, starts = matrix(), read('costs'), read('blockStarts', np.int32)
    if is_cover:
        lp = dict(c=costs[1::2], A_ub=uses[1::2].T, bounds=(0, 1))
    else:
        one_each = csr_matrix((np.ones(len(costs)), np.arange(len(costs)), starts))
        lp = dict(c=costs, A_ub=uses.T, A_eq=one_each, b_eq=np.ones(len(starts) - 1))
    best = dict(seconds=300)
    for method in ('highs-ipm', 'highs-ds'):
        for presolve in (True, False):
            options = dict(presolve=presolve, time_limit=1.2 * best['seconds'], ipm_optimality_tolerance=1e-6)
            work = lambda: linprog(b_ub=read('limits'), method=method, options=options, **lp)
            seconds, answer = timed(work, 1)
            if answer.success and seconds < best['seconds']:
                best = dict(seconds=float(np.median([seconds, timed(work, 1)[0], timed(work, 1)[0]])), value=answer.fun)
    return best


def read_csv(repeats):
    import pandas
    seconds, table = timed(lambda: pandas.read_csv(os.path.join(folder, 'table.csv')), int(repeats))
    return dict(seconds=seconds, value=float(table['y'].sum()))


print(json.dumps(globals()[task](*map(float, numbers))))

"""Reference values for TreeEnsembleTests: XGBoost with table B.1's settings. Run: python3 tests/reference/boosted_trees.py"""
import numpy as np
import xgboost

# Park and Miller's generator, as in PortableData.cs.
state, values = 1, []
for _ in range(20000 * 7):
    state = 16807 * state % 2147483647
    values.append(state / 2147483647 - 0.5)
u = np.reshape(values, (20000, 7))
x = u[:, :6]
y = np.sin(6 * x[:, 0]) + 4 * x[:, 1] * x[:, 2] + np.abs(x[:, 3]) + 2 * u[:, 6]

training, validation, test = (xgboost.DMatrix(x[a:b], y[a:b]) for a, b in [(0, 10000), (10000, 13000), (13000, 20000)])
settings = {"eta": 0.1, "max_depth": 10, "nthread": 1, "tree_method": "exact"}
model = xgboost.train(settings, training, 2000, evals=[(validation, "validation")], early_stopping_rounds=10, verbose_eval=False)
forecasts = model.predict(test, iteration_range=(0, model.best_iteration + 1))
print("XGBoost", xgboost.__version__, "trees", model.best_iteration + 1, "test MSE", np.mean((forecasts - y[13000:]) ** 2))

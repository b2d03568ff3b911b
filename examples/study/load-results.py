# Loads the study that run-study.mjs kept: python load-results.py [FOLDER]
import sys
from pathlib import Path

import pandas as pd

folder = Path(sys.argv[1] if len(sys.argv) > 1 else "my-study")

runs = pd.read_csv(folder / "results.csv")
print(runs.pivot(index="pricing", columns="payment", values=["consumerPayment", "unrecoveredCost"]).round())

# Quote only the differences from the baseline that are resolved.
summary = pd.read_csv(folder / "summary.csv")
bills = summary[(summary["measure"] == "consumerPayment") & (summary["resolved"] == True)]
print(bills[["pricing", "payment", "difference", "differenceRangeLow", "differenceRangeHigh"]].round())

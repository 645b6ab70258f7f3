"""Each test runs on the program that ZIKA_PROGRAM names, and on the server at TEST_URL."""

import datetime
import math
import os

import pandas as pd
import pytest
import zikacluster as zika

DECAY = """
parameters: { k: series(rates.csv) }
compartments: { X: 100 }
flows: { decay: { from: X, rate: k * X } }
"""


@pytest.fixture(params=["program", "server"])
def server(request, monkeypatch):
    if request.param == "server":
        monkeypatch.setenv("ZIKA_PROGRAM", "no-such-program")
        return os.environ["TEST_URL"]
    return None


def test_a_file_runs_with_its_model_and_that_models_table(server, tmp_path):
    (tmp_path / "my models").mkdir()
    (tmp_path / "my models" / "decay.yaml").write_text(DECAY)
    (tmp_path / "my models" / "rates.csv").write_text("day,k\n0,0.1\n10,0.1\n")
    (tmp_path / "s.yaml").write_text("model: my models/decay.yaml\ntime: { days: 10, start: 2026-01-01 }")

    results = zika.run(tmp_path / "s.yaml", server=server)

    last = results["series"].iloc[-1]
    assert (last["date"], last["X"]) == (pd.Timestamp("2026-01-11"), pytest.approx(100 / math.e))
    assert "<svg" in results.save(tmp_path / "out").read_text()


def test_a_dictionary_takes_data_frames_and_names_come_back_as_they_were(server):
    scenario = {
        "model": "outbreak",
        "parameters": {"reporting": "series(share.csv)"},
        "time": {"start": datetime.date(2026, 1, 4), "days": 50},
        "what_if": {"=1+1": {"parameters": {"reporting": 0.1}}, "NA": {}},
    }
    share = pd.DataFrame({"day": [0, 50], "share": [0.2, 0.2]})

    effects = zika.run(scenario, files={"share.csv": share}, server=server)["effects"]

    halved = effects.query("measure == 'total_cases' and effect == 'percent'")
    assert dict(zip(halved["arm"], halved["mean"])) == pytest.approx({"=1+1": -50, "NA": 0}, abs=1e-3)


def test_steady_counts_are_forecast_to_stay_steady(server):
    weeks = pd.date_range("2026-01-04", periods=12, freq="7D")
    counts = pd.DataFrame({"cases": [48.0, 53, 50, 46, 52, 55, 49, 51, 47, 50, 54, 50]}, index=weeks)

    results = zika.forecast(counts, population=5e5, horizons=2, server=server)

    medians = results["forecast"].query("output_type == 'quantile' and output_type_id == 0.5")
    assert list(medians["target_end_date"]) == list(pd.to_datetime(["2026-04-04", "2026-04-11"]))
    assert medians["value"].between(40, 60).all()


def test_a_mistake_is_an_exception_and_a_doubt_is_a_warning(server):
    with pytest.raises(zika.InputError, match="did you mean 'rho'"):
        zika.run({"model": "outbreak", "parameters": {"rhoo": 1}}, server=server)
    with pytest.warns(zika.ZikaWarning, match="never acts"):
        zika.run({"model": "outbreak", "interventions": {"late": {"from": 900, "set": {"rho": 1}}}}, server=server)


def test_a_missing_program_says_what_to_do(monkeypatch):
    monkeypatch.setenv("ZIKA_PROGRAM", "no-such-program")
    with pytest.raises(zika.ZikaError, match="put zika on the path"):
        zika.run({"model": "outbreak"})

"""Runs a scenario on `zika serve` through gRPC, and reads its bands into pandas.

First make the stubs, from the repository's root:

    python3 -m grpc_tools.protoc -I src/Api --python_out=examples/clients \
        --grpc_python_out=examples/clients src/Api/zika/v1/*.proto

Then: python3 examples/clients/bands.py [HOST:PORT]
"""

import os
import sys
from itertools import takewhile

import grpc
import pandas as pd
from zika.v1 import jobs_pb2, jobs_pb2_grpc, scenario_pb2

SCENARIO = scenario_pb2.Scenario(
    name="from-python",
    model="outbreak",
    parameters={
        "N": scenario_pb2.Quantity(number=50_000),
        "beta_h": scenario_pb2.Quantity(expression="uniform(0.3, 0.6)"),
    },
    time=scenario_pb2.Time(start="2026-01-04", days=280, step=28),
    members=5_000,
    outputs=["cases"],
)
TOKEN = [("authorization", f"Bearer {os.environ.get('ZIKA_TOKEN', '')}")]


def bands(address: str) -> pd.DataFrame:
    with grpc.insecure_channel(address) as channel:
        jobs = jobs_pb2_grpc.JobServiceStub(channel)
        job = jobs.SubmitJob(jobs_pb2.SubmitJobRequest(source=scenario_pb2.ScenarioSource(scenario=SCENARIO)), metadata=TOKEN)
        *_, job = jobs.WatchJob(jobs_pb2.WatchJobRequest(id=job.id), metadata=TOKEN)
        if job.state != jobs_pb2.Job.STATE_SUCCEEDED:
            sys.exit(f"the job did not succeed: {job.error}")

        first, *parts = jobs.StreamResults(jobs_pb2.StreamResultsRequest(id=job.id), metadata=TOKEN)
        # An overview of over 4 MB ends in pieces.
        first.overview.MergeFromString(b"".join(part.rest for part in takewhile(lambda part: part.rest, parts)))
        return pd.DataFrame(
            ([row.arm, row.date, row.output, *row.statistics.quantiles] for part in parts for row in part.bands.rows),
            columns=["arm", "date", "output", *(f"q{level}" for level in first.overview.levels)],
        )


if __name__ == "__main__":
    table = bands(sys.argv[1] if len(sys.argv) > 1 else "127.0.0.1:7411")
    table[["date", "q0.025", "q0.5", "q0.975"]].to_csv(sys.stdout, index=False)

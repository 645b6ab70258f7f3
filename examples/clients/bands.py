"""Submits a typed scenario to `zika serve`, watches it, and prints its bands.

First make the stubs, from the repository's root:

    python3 -m grpc_tools.protoc -I src/Api --python_out=examples/clients \
        --grpc_python_out=examples/clients src/Api/zika/v1/*.proto

Then: python3 examples/clients/bands.py [HOST:PORT]
"""

import sys

import grpc
from zika.v1 import jobs_pb2, jobs_pb2_grpc, scenario_pb2


def scenario() -> scenario_pb2.Scenario:
    return scenario_pb2.Scenario(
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


def main(address: str) -> None:
    with grpc.insecure_channel(address) as channel:
        jobs = jobs_pb2_grpc.JobServiceStub(channel)
        job = jobs.SubmitJob(jobs_pb2.SubmitJobRequest(source=scenario_pb2.ScenarioSource(scenario=scenario())))
        for job in jobs.WatchJob(jobs_pb2.WatchJobRequest(id=job.id)):
            print(f"{job.done_members} of {job.total_members} members", file=sys.stderr)
        if job.state != jobs_pb2.Job.STATE_SUCCEEDED:
            sys.exit(f"the job did not succeed: {job.error}")

        parts = jobs.StreamResults(jobs_pb2.StreamResultsRequest(id=job.id))
        levels = list(next(parts).overview.levels)
        print("date,q0.025,q0.5,q0.975")
        for part in parts:
            for row in part.bands.rows:
                print(row.date, *(row.statistics.quantiles[levels.index(level)] for level in (0.025, 0.5, 0.975)), sep=",")


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else "127.0.0.1:7411")

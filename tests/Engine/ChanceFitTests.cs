using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using ZikaCluster.Models.Scenarios;

namespace ZikaCluster.Tests.Engine;

/// <summary>
/// Each week has Poisson(14) events, and its count is Poisson about that, so sums over the events give every answer.
/// </summary>
public class ChanceFitTests
{
    private static readonly int[] Counts = [8, 22, 14, 19];

    [Theory]
    [InlineData("method: exact")]
    [InlineData("method: hybrid")]
    [InlineData("method: steps, step: 2")]
    public void The_filter_finds_each_weeks_luck_and_members_run_it_again(string keys)
    {
        Scenario scenario = Scenarios.Resolve(
            $$"""
            parameters: { rate: 2 }
            time: { start: 2026-01-04, days: 42, step: 7 }
            stochastic: { {{keys}} }
            members: 4000
            measures: { w0: "total(cases, 0, 7)", w1: "total(cases, 7, 14)", w3: "total(cases, 21, 28)", next: "total(cases, 28, 35)" }
            fit: { data: t.csv, likelihood: poisson, particles: 16384 }
            """,
            Fitted.Steady,
            Fitted.WeeklyTable(Counts)
        );

        var fitted = new Fitted(scenario.Fit);
        var run = new Solved(scenario.Baseline, posterior: fitted.Posterior);

        Near.Equal(Counts.Sum(count => Math.Log(Moment(count, power: 0))), fitted.Result.Diagnostics.LogEvidence, 0, 0.06);
        foreach (int week in (int[])[0, 1, 3])
        {
            Near.Equal(Moment(Counts[week], power: 1) / Moment(Counts[week], power: 0), run.Members($"w{week}").Mean(), 0, 0.35);
        }

        Near.Equal(14, run.Members("next").Mean(), 0, 0.25);
        Near.Equal(14, run.Members("next").Variance(), 0.1);
    }

    private static double Moment(int count, int power) =>
        Enumerable.Range(1, 80).Sum(events => Math.Pow(events, power) * Poisson.PMF(14, events) * Poisson.PMF(events, count));
}

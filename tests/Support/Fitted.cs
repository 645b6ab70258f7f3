using ZikaCluster.Engine;
using ZikaCluster.Engine.Computations;
using ZikaCluster.Engine.Forecasting;
using ZikaCluster.Engine.Inference;
using ZikaCluster.Engine.Sampling;
using ZikaCluster.Engine.Simulation;
using ZikaCluster.Engine.Summaries;
using ZikaCluster.Models.Scenarios;

namespace ZikaCluster.Tests.Support;

/// <summary>A fit run on this thread, with no cluster.</summary>
internal sealed class Fitted
{
    /// <summary>Cases come at a steady rate, and the parameter idle does nothing.</summary>
    public const string Steady = """
        parameters: { rate: { value: 1, min: 0 }, idle: 1 }
        compartments: { X: {} }
        flows: { fill: { to: X, rate: rate } }
        outputs: { cases: incidence(fill) }
        """;

    public Fitted(Fit fit, bool restartsEachRound = false, Fitted earlier = null)
    {
        Fit = fit;
        IComputation computation = Fits.Start(fit);
        if (earlier is not null)
        {
            computation.TakeOver(earlier.Blocks[ComputationResult.Handover].Span);
        }

        FirstPosition = computation.Position;
        Dictionary<Arm, CompiledArm> compiled = new[] { fit.Arm, fit.ForecastArm }.ToDictionary(
            arm => arm, arm => new CompiledArm(arm)
        );
        while (computation.NextRound() is { Count: > 0 } round)
        {
            long before = computation.Position;
            foreach (WorkItem item in round)
            {
                computation.Accept(Fits.Run(fit, item, arm => compiled[arm], CancellationToken.None));
            }

            if (restartsEachRound && computation.Position > before)
            {
                var writer = new ByteWriter();
                computation.Checkpoint(writer);
                computation = Fits.Start(fit);
                computation.Restore(writer.Written.Span);
            }
        }

        ComputationResult result = computation.Finish();
        Blocks = result.Blocks;
        Result = (FitResult)result.Value;
        Posterior = Posterior.Read(fit, Blocks[ComputationResult.Draws].Span);
    }

    public Fit Fit { get; }

    public FitResult Result { get; }

    public ReadOnlyMemory<byte>[] Blocks { get; }

    public Posterior Posterior { get; }

    public double[] Levels => Posterior.Levels;

    /// <summary>How far it had come before any work.</summary>
    public long FirstPosition { get; }

    /// <summary>Weekly counts from day 0.</summary>
    public static Fit Weekly(string parameters, IEnumerable<int> counts, string keys = "", string model = Steady) =>
        Scenarios
            .Resolve(
                $"parameters: {{ {parameters} }}\ntime: {{ start: 2026-01-04 }}\nfit: {{ data: t.csv, {keys} }}",
                model,
                WeeklyTable(counts)
            )
            .Fit!;

    public static string WeeklyTable<T>(IEnumerable<T> counts) =>
        "day,cases\n" + string.Concat(counts.Select((count, week) => $"{7 * week},{count}\n"));

    /// <summary>Over the first so many draws.</summary>
    public double Quantile(string name, double level, int members = 2_000)
    {
        var model = Fit.Arm.Model;
        var sampler = new Sampler(Fit.Arm, Posterior);
        double[] slots = [.. sampler.Shared];
        int slot = model.Uncertain.Single(symbol => symbol.Label == name).Slot;
        return Statistics.Quantile(
            [
                .. Enumerable
                    .Range(0, members)
                    .Select(member => sampler.Draw(member, slots) is null ? slots[slot] : double.NaN)
                    .Order(),
            ],
            level
        );
    }
}

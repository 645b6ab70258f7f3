using ZikaCluster.Engine.Ensembles;
using ZikaCluster.Engine.Fitting;
using ZikaCluster.Engine.Summaries;
using ZikaCluster.Models.Fitting;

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

    public Fitted(Fit fit, bool restartsEachRound = false)
    {
        Fit = fit;
        var population = new Population(fit, []);
        var compiled = new CompiledArm(fit.Arm);
        while (!population.IsDone)
        {
            population.Accept(Run(compiled, population.NextRound()));
            population = restartsEachRound ? new Population(fit, population.ToCheckpoint().Span) : population;
        }

        var conclusion = new FitConclusion(fit, population);
        (Levels, Result) = (conclusion.Levels, conclusion.Finish(Run(new CompiledArm(fit.ForecastArm), conclusion.Errands())));

        ErrandReply[] Run(CompiledArm arm, Errand[] errands) =>
            [.. errands.Select(errand => ErrandRun.Run(arm, fit, errand, CancellationToken.None))];
    }

    public Fit Fit { get; }

    public FitResult Result { get; }

    public double[] Levels { get; }

    /// <summary>Weekly counts from day 0.</summary>
    public static Fit Weekly(string parameters, IEnumerable<int> counts, string keys = "", string model = Steady) =>
        Scenarios
            .Resolve(
                $"parameters: {{ {parameters} }}\ntime: {{ start: 2026-01-04 }}\nfit: {{ data: t.csv, {keys} }}",
                model,
                "day,cases\n" + string.Concat(counts.Select((count, week) => $"{7 * week},{count}\n"))
            )
            .Fit!;

    /// <summary>Over the first so many draws.</summary>
    public double Quantile(string name, double level, int members = 2_000)
    {
        var model = Fit.Arm.Model;
        var sampler = new ZikaCluster.Engine.Draws.Sampler(Fit.Arm, new([.. model.Levels.Select(symbol => symbol.Name)], Levels));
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

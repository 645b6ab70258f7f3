using ZikaCluster.Engine.Analysis;
using ZikaCluster.Engine.Summaries;

namespace ZikaCluster.Engine.Ensembles;

/// <summary>Says where statistics rest on fewer members than ran.</summary>
internal static class EnsembleWarnings
{
    private const double PromisedAccuracy = 0.002;
    private const int Deviations = 3;

    public static IEnumerable<string> Of(Arm arm, int succeeded, Summary bands, Summary scalars, List<double> trajectories)
    {
        int rows = arm.Days.Length;
        foreach ((int output, Symbol symbol) in arm.Outputs.Index())
        {
            double[] counts = [.. Enumerable.Range(0, rows).Select(row => CountOf(output, row))];
            if (Array.FindIndex(counts, count => count < succeeded) is >= 0 and var first)
            {
                yield return $"the output {symbol.Name} is undefined on {Wording.Count(counts.Count(count => count < succeeded))} of "
                    + $"{Wording.Count(rows)} rows{(succeeded > 1 ? " in some members" : "")}, first on day "
                    + $"{Wording.Number(arm.Days[first])}; "
                    + $"statistics leave those values out{Accuracy(bands, counts.Where(count => count > 0).DefaultIfEmpty().Min())}";
            }
        }

        foreach ((int index, Measure measure) in arm.Model.Measures.Index())
        {
            double count = scalars.CountOf(0, arm.Model.Uncertain.Length + index);
            if (count < succeeded)
            {
                yield return $"the measure {Wording.Quote(measure.Name)} is undefined in {Wording.Count(succeeded - count)} of "
                    + $"{Wording.Count(succeeded)} members; statistics leave them out{Accuracy(scalars, count)}";
            }
        }

        foreach (string warning in ReproductionWarnings(arm))
        {
            yield return warning;
        }

        double CountOf(int output, int row) =>
            arm.Members > 1 ? bands.CountOf(output, row)
            : trajectories.Count > 0 && double.IsNaN(trajectories[(output * rows) + row]) ? 0
            : succeeded;
    }

    private static IEnumerable<string> ReproductionWarnings(Arm arm)
    {
        Model model = arm.Model;
        IEnumerable<Symbol> reductions = model.Symbols.Where(symbol => symbol.IsReduction);
        Symbol[] read = model.Needs([.. reductions.Select(symbol => symbol.Definition), .. model.Triggers]);
        if (!model.NeedsR0 && !arm.Outputs.Concat(read).Any(symbol => symbol.Kind == SymbolKind.Rt))
        {
            yield break;
        }

        double[] medians = DayZero.WithInterventions(model, model.Medians());
        string atMedians = model.Levels.Length > 0 ? "for a member at the medians, " : "";
        foreach (string warning in new Reproduction(new ModelDerivatives(model)).Warnings(medians))
        {
            yield return model.Infection.Guesses.Contains(warning) ? warning : atMedians + warning;
        }

        foreach (Intervention one in model.Interventions.Where(one => model.NeedsR0 && medians[one.Switch.Slot] != 0))
        {
            Timing timing = one.TimingAt(medians);
            double end = timing.EndOf(one.When is null ? timing.StartsAround(0).Latest : 0);
            if (end < arm.LastDay && one.Changes.Count > 0)
            {
                yield return $"r0 takes in {Wording.Quote(one.Name)}, which is on at day 0 but ends on day {Wording.Number(end)}; "
                    + "the output 'rt' follows it";
            }
        }
    }

    private static string Accuracy(Summary summary, double count) =>
        count > 0 && Deviations * summary.RankError / count is > PromisedAccuracy and var error
            ? $", and with so few left a quantile may be off its level by {Wording.Number(Math.Min(1, Math.Round(error, 4)))}"
            : "";
}

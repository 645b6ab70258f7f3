using ZikaCluster.Models.Resolution;
using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Models.Scenarios;

/// <summary>
/// Finds the arms that part from the baseline while there are still counts, and so rewrite the past. A filter cannot run those.
/// </summary>
internal static class PastChecks
{
    private const int MostDaysCompared = 100;

    private const int MostChangesCompared = 2_000;
    private const double RareLevel = 1e-9;

    public static void Run(Fit fit, ArmList arms, ProblemList problems)
    {
        Model baseline = arms.Baseline.Model;
        double end = fit.Arm.LastDay;
        string[] observed = [.. fit.Arm.Outputs.Take(fit.Cells).Select(output => output.Name)];
        ArmEntry[] early =
        [
            .. arms.EachTransiently()
                .Skip(1)
                .Where(arm => !arm.Entry!.IsPlan && IsEarly(arm.Arm.Model))
                .Select(arm => arm.Entry!),
        ];
        if (early.Length == 0)
        {
            return;
        }

        string[] names = [.. early.Select(arm => arm.Name)];
        DateOnly last = fit.Observations[^1].Last;
        Finding finding = fit.IsFiltered ? Findings.ArmBeforeLastCount(names, last) : Findings.ArmRewritesPast(names, last);
        problems.Add(early[0].Key.Place, finding);

        bool IsEarly(Model arm) =>
            DiffersBefore(end, baseline, arm, observed) || (fit.IsFiltered && MayStartBefore(end, baseline, arm));
    }

    // A start that is uncertain can be early in some members, though not at the medians.
    private static bool MayStartBefore(double end, Model baseline, Model arm)
    {
        IEnumerable<string> shared = baseline.Interventions.Select(one => one.Name);
        Intervention[] own = [.. arm.Interventions.ExceptBy(shared, one => one.Name)];
        foreach (double level in (double[])[RareLevel, 1 - RareLevel])
        {
            double[] slots = new double[arm.Symbols.Count];
            foreach (Symbol symbol in arm.Order)
            {
                slots[symbol.Slot] = symbol.Kind == SymbolKind.Level ? level : symbol.Definition.Evaluate(slots);
            }

            if (own.Any(one => one.From is { IsUncertain: true } from && slots[from.Slot] < end))
            {
                return true;
            }
        }

        return false;
    }

    private static bool DiffersBefore(double end, Model baseline, Model arm, string[] observed)
    {
        if (!Events(baseline, end).SequenceEqual(Events(arm, end)) || LosesAFittedValue(baseline, arm))
        {
            return true;
        }

        (double[] before, double[] after) = (baseline.Medians(), arm.Medians());
        if (!Initial(baseline, before).SequenceEqual(Initial(arm, after)))
        {
            return true;
        }

        IEnumerable<double> days = Enumerable.Range(0, MostDaysCompared).Select(i => end * i / MostDaysCompared);
        IEnumerable<double> starts = arm.Interventions.Select(one => one.TimingAt(after).From);
        IEnumerable<double> knots = arm.Series.SelectMany(series => series.Table.Days);
        IEnumerable<double> early = starts.Concat(knots).Where(day => day >= 0 && day < end);
        IEnumerable<double> changes = early.Take(MostChangesCompared);
        return days.Concat(changes).Append(end - 1e-3).Any(DiffersOn);

        bool DiffersOn(double day) =>
            !RatesOn(day, baseline, before, observed).SequenceEqual(RatesOn(day, arm, after, observed));
    }

    private static IEnumerable<double> Initial(Model model, double[] values) =>
        model.Compartments.Select(compartment => values[compartment.Slot]);

    private static bool LosesAFittedValue(Model baseline, Model arm)
    {
        IEnumerable<Symbol> fitted = baseline.Uncertain.Where(one => one.Kind is SymbolKind.Parameter or SymbolKind.Compartment);
        return fitted.Any(one => arm.Find(one.Name) is { IsUncertain: false });
    }

    // The moves and triggers that can act by then. No rate shows those.
    private static IEnumerable<string> Events(Model model, double end)
    {
        double[] medians = model.Medians();
        foreach (Intervention one in model.Interventions.OrderBy(one => one.Name, StringComparer.Ordinal))
        {
            Timing timing = one.TimingAt(medians);
            if (timing.From + timing.Delay < end && (one.Move is not null || one.Triggers.Any()))
            {
                double size = one.Move is null ? 0 : medians[one.Move.Size.Slot];
                yield return $"{one.Name} {timing.From} {timing.Every} {timing.Delay} {size}";
            }
        }
    }

    /// <summary>Each flow's rate, and then the parameters that turn flows into the observed outputs.</summary>
    private static double[] RatesOn(double day, Model model, double[] medians, string[] observed)
    {
        double[] slots = [.. medians];
        slots[Model.TimeSlot] = day;
        foreach (Symbol compartment in model.Compartments)
        {
            // An empty compartment would hide a change in the flows out of it.
            slots[compartment.Slot] += 0.01;
        }

        foreach (Intervention one in model.Interventions.Where(one => one.When is null))
        {
            slots[one.Switch.Slot] = one.TimingAt(medians).IsOn(day) ? 1 : 0;
        }

        foreach (Series series in model.Series)
        {
            (double knot, double level, double slope, _) = series.Table.After(day);
            slots[series.Knot.Slot] = knot;
            slots[series.Level.Slot] = level;
            slots[series.Slope.Slot] = slope;
        }

        model.Recompute(slots);
        IEnumerable<double> rates = model.Flows.Select(flow => flow.Rate.Evaluate(slots));
        return [.. rates, .. observed.SelectMany(name => WeightsIn(model, model.Find(name), slots))];
    }

    private static IEnumerable<double> WeightsIn(Model model, Symbol? row, double[] slots)
    {
        if (row is not { Kind: SymbolKind.Output or SymbolKind.Let })
        {
            return row is { Kind: SymbolKind.Parameter or SymbolKind.Changed } ? [slots[row.Slot]] : [];
        }

        return model.SymbolsIn(row.Definition).SelectMany(input => WeightsIn(model, input, slots));
    }
}

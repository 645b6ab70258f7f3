using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Models.Resolution;

/// <summary>Checks that the days of a reduction lie in the run, and that a total would be the same with other rows.</summary>
internal static class ReductionChecks
{
    /// <summary>The time is null while a model is checked with no scenario.</summary>
    public static void Run(Model model, TimeSettings? time, ProblemList problems)
    {
        foreach (Symbol symbol in model.Of(SymbolKind.Reduction))
        {
            Finding?[] findings = [OfDays(model, symbol, time), OfTotal(model, symbol, time)];
            foreach (Finding finding in findings.OfType<Finding>())
            {
                problems.Add(symbol.Place, finding);
            }
        }
    }

    private static Finding? OfTotal(Model model, Symbol total, TimeSettings? time)
    {
        ReductionKind kind = total.Reduction!.Kind;
        if (kind is not (ReductionKind.Total or ReductionKind.WindowedTotal))
        {
            return null;
        }

        if (!model.UsesOf(total.Definition).HasFlag(Uses.Incidence))
        {
            return Findings.TotalOfLevels();
        }

        bool dependsOnRows = time is { Step: not 1 } || kind == ReductionKind.WindowedTotal;
        if (!dependsOnRows || new IncidenceWeights(model).NearlyAddsUp(total.Definition))
        {
            return null;
        }

        string? name = total.Definition is Variable variable ? model.Symbols[variable.Slot].Name : null;
        return Findings.TotalDependsOnStep(name);
    }

    // Days that differ between members are checked as each member is measured.
    private static Finding? OfDays(Model model, Symbol symbol, TimeSettings? time)
    {
        Expr[] days = symbol.Reduction!.Days;
        if (days.Any(day => model.UsesOf(day) != Uses.Nothing))
        {
            return Findings.StretchVaries(symbol.Name);
        }

        bool differ = days.SelectMany(model.SymbolsIn).Any(
            input => input.IsUncertain || input.IsReduction || input.Kind == SymbolKind.R0
        );
        if (days.Length == 0 || time is null || differ)
        {
            return null;
        }

        double[] medians = model.Medians();
        return OfStretch(symbol, days[0].Evaluate(medians), days[1].Evaluate(medians), time);
    }

    private static Finding? OfStretch(Symbol symbol, double from, double until, TimeSettings time)
    {
        if (!time.Holds(from) || !time.Holds(until))
        {
            return Findings.DayOutsideRun(symbol.Name, time.Holds(from) ? until : from, time.Days);
        }

        if (from > until)
        {
            return Findings.StretchReversed(symbol.Name, from, until);
        }

        double before = Math.Floor(from / time.Step) * time.Step;
        double after = Math.Min(before + time.Step, time.Days);
        if (time.HasRowOn(from) || time.HasRowOn(until) || after <= until)
        {
            return null;
        }

        return symbol.Reduction!.Kind switch
        {
            ReductionKind.ValueAt => Findings.DayWithoutRow(from, before, after),
            ReductionKind.WindowedTotal or ReductionKind.Average => null,
            _ => Findings.StretchWithoutRow(symbol.Name, from, until),
        };
    }
}

using System.Globalization;
using static ZikaCluster.Reports.Formatting;

namespace ZikaCluster.Reports.Analyses;

/// <summary>Says in words what an analysis found.</summary>
internal static class AnalysisWording
{
    private const double Rounding = 1e-9;
    private const string NoDirection = "direction of the bifurcation is undefined";

    private const string WhyTypesDiffer =
        "R0 is the growth in one step of infection, such as from a person to mosquitoes. A type reproduction number follows "
        + "every step back to the same group, so it differs, but lies on the same side of 1.";

    private const string WhatElasticityIs =
        "An elasticity is the percentage by which R0 changes when the parameter rises by 1 %. Here, as in a sweep, any parameter "
        + "that is defined from it changes too. An intervention leaves those alone unless it has 'carry', so its threshold "
        + "may differ.";

    public static string Title(Analysis analysis)
    {
        string preset = analysis.Model.Preset == "default" ? "" : $", preset {analysis.Model.Preset}";
        return $"Analysis of {analysis.Model.Name}{preset}";
    }

    public static IEnumerable<Section> Sections(Analysis analysis)
    {
        yield return new Section("Reproduction numbers", Reproduction(analysis));
        if (analysis.HasPeriod)
        {
            yield return Seasons(analysis);
        }

        yield return EquilibriumWording.Of(analysis);
        if (!double.IsNaN(analysis.R0))
        {
            yield return Influences(analysis);
        }

        yield return new Section("At R0 = 1", [Describe(analysis.Bifurcation, analysis.Warnings)], Figures: () =>
            analysis.Bifurcation.Points.Count > 0 ? [AnalysisCharts.Diagram(analysis)] : []
        );
        yield return new Section("Long runs: numerical evidence, not proof", EvidenceWording.Of(analysis));
    }

    /// <summary>Without those that the sections already state.</summary>
    public static string[] OtherWarnings(Analysis analysis)
    {
        string[] stated = ["no threshold", $"the {NoDirection}"];
        return [.. analysis.Warnings.Where(line => !stated.Any(start => line.StartsWith(start, StringComparison.Ordinal)))];
    }

    public static string? Direction(Bifurcation bifurcation) =>
        bifurcation.Direction switch
        {
            Bifurcation.Types.Direction.Forward => "forward",
            Bifurcation.Types.Direction.Backward => "backward",
            _ => null,
        };

    public static string Verdict(Stability stability) =>
        stability switch
        {
            Stability.Stable => "stable",
            Stability.Unstable => "unstable",
            _ => "undecided",
        };

    private static IEnumerable<string> Reproduction(Analysis analysis)
    {
        if (double.IsNaN(analysis.R0))
        {
            // A server of release 0.1.0 sends no codes.
            const string Start = "R0 is undefined";
            string? reason = analysis.Warnings.FirstOrDefault(warning => warning.StartsWith(Start, StringComparison.Ordinal));
            return [$"{reason ?? Start}."];
        }

        string r0 = $"R0 = {Rounded(analysis.R0, 7)}";
        if (analysis.Varying.Count > 0)
        {
            string mend = analysis.HasPeriod ? "" : " If the rates repeat, --period gives the number that does.";
            return
            [
                $"{r0} on day 0. It changes with {string.Join(", ", analysis.Varying)}, so it does not say whether a few cases "
                    + $"grow.{mend} A run with the output 'rt' follows it through the season.",
            ];
        }

        IEnumerable<NamedNumber> types = analysis.TypeReproduction.Where(type => double.IsFinite(type.Value));
        bool differs = types.Any(type => Math.Abs(type.Value - analysis.R0) > Rounding);
        string[] why = differs ? [WhyTypesDiffer] : [];
        return [$"{r0}: {FateOfFewCases(analysis)}.", .. why, .. types.Select(DescribeType)];
    }

    private static string FateOfFewCases(Analysis analysis)
    {
        if (Math.Abs(analysis.R0 - 1) < Rounding)
        {
            return "a few cases just replace themselves";
        }

        if (analysis.R0 > 1)
        {
            return "a few cases can start an outbreak";
        }

        bool persists = analysis.Equilibria.Any(point => point is { Endemic: true, Stability: Stability.Stable });
        return persists ? "a few cases die out, but infection that is already widespread can persist" : "a few cases die out";
    }

    private static string DescribeType(NamedNumber type)
    {
        string text =
            $"The type reproduction number of {type.Name} is {Rounded(type.Value, 7)}: the cases among them that one of their "
            + "own leads to.";
        double percent = 100 * (1 - (1 / type.Value));
        return type.Value > 1 ? $"{text} Preventing {Rounded(percent, 3)} % of their infections would stop the spread." : text;
    }

    private static Section Seasons(Analysis analysis)
    {
        const double Accuracy = 1e-6;
        double r0 = analysis.SeasonalR0;
        string sentence = r0 switch
        {
            double.NaN => "The seasonal R0 is undefined; the warnings say why.",
            > 1 + Accuracy => $"Seasonal R0 = {Rounded(r0, 6)}: a few cases grow from one period to the next.",
            < 1 - Accuracy => $"Seasonal R0 = {Rounded(r0, 6)}: a few cases dwindle from one period to the next.",
            _ => "Seasonal R0 = 1: a few cases just replace themselves over a period.",
        };
        string[][] rows = [.. analysis.SeasonalR0ByArm.Select(Row)];
        Table[] tables = rows.Length > 1 ? [new(["arm", "seasonal R0"], rows)] : [];
        return new Section($"Over periods of {Rounded(analysis.Period, 7)} days", [sentence], tables);

        static string[] Row(NamedNumber arm) => [arm.Name, Rounded(arm.Value, 6)];
    }

    private static Section Influences(Analysis analysis)
    {
        Influence[] ranked = [.. analysis.Influences.OrderByDescending(Strength)];
        bool hasChart = ranked.Any(influence => Strength(influence) > 0);
        string[][] rows = Array.ConvertAll(ranked, influence => Row(influence, analysis.R0));
        return new Section(
            "What moves R0",
            [WhatElasticityIs],
            [new Table(["parameter", "value", "elasticity", "threshold"], rows)],
            () => hasChart ? [AnalysisCharts.Elasticities(ranked)] : []
        );

        static double Strength(Influence influence) => double.MaxNumber(Math.Abs(influence.Elasticity), -1);
    }

    private static string[] Row(Influence influence, double r0)
    {
        string elasticity = double.IsNaN(influence.Elasticity)
            ? "undefined"
            : influence.Elasticity.ToString("+0.000000;-0.000000;0", CultureInfo.InvariantCulture);
        string crossing = r0 > 1 ? "falls below" : "rises above";
        bool mustRiseToCross = influence.BelowOneAbove == (r0 > 1);
        string side = mustRiseToCross ? "above" : "below";
        string threshold = influence switch
        {
            { Threshold: double.NaN } => "none in its range",
            { AtEndOfRange: true } => $"R0 reaches 1 only at {Rounded(influence.Threshold)}, the end of its range",
            _ => $"R0 {crossing} 1 when {influence.Parameter} is {side} {Rounded(influence.Threshold)}",
        };
        return [influence.Parameter, Rounded(influence.Value, 6), elasticity, threshold];
    }

    private static string Describe(Bifurcation bifurcation, IEnumerable<string> warnings)
    {
        if (Direction(bifurcation) is not { } direction)
        {
            string? reason = warnings.FirstOrDefault(line => line.StartsWith($"the {NoDirection}", StringComparison.Ordinal));
            return reason is null ? $"The {NoDirection}; the warnings say why." : $"T{reason[1..]}.";
        }

        string coefficients = $"a = {Rounded(bifurcation.A)} and b = {Rounded(bifurcation.B)}";
        string meaning =
            bifurcation.A < 0
                ? "The endemic state shrinks to nothing as R0 falls to 1."
                : "An endemic state lasts below R0 = 1, so bringing R0 just under 1 is not enough to end infection.";
        return $"The bifurcation is {direction} (over {bifurcation.Parameter}, {coefficients}). {meaning}";
    }
}

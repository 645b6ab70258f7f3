using System.Globalization;
using static ZikaCluster.Reports.Figures;

namespace ZikaCluster.Reports.Analyses;

/// <summary>Says in words what an analysis found.</summary>
internal static class AnalysisWording
{
    public static string Title(Analysis analysis) =>
        $"Analysis of {analysis.Model.Name}{(analysis.Model.Preset == "default" ? "" : $", preset {analysis.Model.Preset}")}";

    public static IEnumerable<Section> Sections(Analysis analysis) =>
        [
            new("Reproduction numbers", Reproduction(analysis)),
            new(
                "Equilibria",
                Equilibria(analysis),
                EquilibriumTables(analysis)
            ),
            .. double.IsNaN(analysis.R0) ? Array.Empty<Section>() : [Influences(analysis)],
            new("At R0 = 1", [Describe(analysis.Bifurcation)], Figures: () =>
                analysis.Bifurcation.Points.Count > 0 ? [AnalysisCharts.Diagram(analysis)] : []
            ),
            new("Long runs: numerical evidence, not proof", Evidence(analysis)),
        ];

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
            yield return analysis.Warnings.First(warning => warning.StartsWith("R0 is undefined", StringComparison.Ordinal))
                + ".";
            yield break;
        }

        if (analysis.Varying.Count > 0)
        {
            yield return $"R0 = {Rounded(analysis.R0, 7)} on day 0. It changes with {string.Join(", ", analysis.Varying)}, so it "
                + "does not say whether a few cases grow. A run with the output 'rt' follows it through the season.";
            yield break;
        }

        bool persists = analysis.Equilibria.Any(point => point is { Endemic: true, Stability: Stability.Stable });
        yield return $"R0 = {Rounded(analysis.R0, 7)}: "
            + (
                Math.Abs(analysis.R0 - 1) < 1e-9 ? "a few cases just replace themselves."
                : analysis.R0 > 1 ? "a few cases can start an outbreak."
                : persists ? "a few cases die out, but infection that is already widespread can persist."
                : "a few cases die out."
            );
        foreach (NamedNumber type in analysis.TypeReproduction.Where(type => double.IsFinite(type.Value)))
        {
            yield return $"The type reproduction number of {type.Name} is {Rounded(type.Value, 7)}: the cases among them "
                + $"that one of their own leads to."
                + (
                    type.Value > 1
                        ? $" Preventing {Rounded(100 * (1 - (1 / type.Value)), 3)} % of their infections would stop the spread."
                        : ""
                );
        }
    }

    private static IEnumerable<string> Equilibria(Analysis analysis)
    {
        IEnumerable<string> points = analysis.Equilibria.Select(Describe).DefaultIfEmpty("No rest point was found.");
        return analysis.Varying.Count > 0 ? points.Prepend("These would hold only if the rates stayed as they are on day 0.") : points;
    }

    private static string Describe(Equilibrium point, int index) =>
        $"Equilibrium {index + 1} is {(point.Endemic ? "endemic" : "disease-free")} and {Verdict(point.Stability)}."
        + (point.OnLine ? " It stands for a line of rest points, along which stability may change." : "")
        + (
            point.IgnoredZeros > 0
                ? $" The verdict leaves out {Count(point.IgnoredZeros, "zero eigenvalue")}, from conserved "
                    + $"totals{(point.OnLine ? " or that line" : "")}."
                : ""
        );

    private static IEnumerable<Table> EquilibriumTables(Analysis analysis)
    {
        List<Equilibrium> points = [.. analysis.Equilibria];
        if (points.Count == 0)
        {
            return [];
        }

        string[] headings = [.. points.Select((_, index) => $"equilibrium {index + 1}")];
        IEnumerable<int> places = Enumerable.Range(0, points[0].State.Count);
        return
        [
            new(
                ["compartment", .. headings],
                [.. places.Select(i => Row(points[0].State[i].Name, point => Rounded(point.State[i].Value, 6)))]
            ),
            new(
                ["eigenvalue", .. headings],
                [
                    .. places.Select(i =>
                        Row($"{i + 1}", point => point.Eigenvalues.Count > i ? Complex(point.Eigenvalues[i]) : "")
                    ),
                ]
            ),
            new(
                ["polynomial", .. headings],
                [
                    .. places
                        .Append(places.Count())
                        .Select(i =>
                            Row($"λ^{places.Count() - i}", point =>
                                point.CharacteristicPolynomial.Count > i ? Rounded(point.CharacteristicPolynomial[i], 6) : ""
                            )
                        ),
                    Row("Routh–Hurwitz", point => Verdict(point.RouthHurwitz)),
                ]
            ),
        ];

        string[] Row(string label, Func<Equilibrium, string> cell) => [label, .. points.Select(cell)];
    }

    private static string Complex(Equilibrium.Types.Eigenvalue value) =>
        Rounded(value.Real, 6)
        + (value.Imaginary == 0 ? "" : $" {(value.Imaginary > 0 ? '+' : '-')} {Rounded(Math.Abs(value.Imaginary), 6)}i");

    private static Section Influences(Analysis analysis)
    {
        Influence[] ranked =
        [
            .. analysis.Influences.OrderByDescending(influence =>
                double.IsNaN(influence.Elasticity) ? -1 : Math.Abs(influence.Elasticity)
            ),
        ];
        return new Section(
            "What moves R0",
            ["An elasticity is the percentage by which R0 changes when the parameter rises by 1 %."],
            [new Table(["parameter", "value", "elasticity", "threshold"], [.. ranked.Select(Row)])],
            () => ranked.Any(influence => Math.Abs(influence.Elasticity) > 0) ? [AnalysisCharts.Elasticities(ranked)] : []
        );

        string[] Row(Influence influence) =>
            [
                influence.Parameter,
                Rounded(influence.Value, 6),
                double.IsNaN(influence.Elasticity)
                    ? "undefined"
                    : influence.Elasticity.ToString("+0.000000;-0.000000;0", CultureInfo.InvariantCulture),
                double.IsNaN(influence.Threshold)
                    ? "none in its range"
                    : $"R0 {(analysis.R0 > 1 ? "falls below" : "rises above")} 1 when {influence.Parameter} is "
                        + $"{(influence.BelowOneAbove == analysis.R0 > 1 ? "above" : "below")} {Rounded(influence.Threshold)}",
            ];
    }

    private static string Describe(Bifurcation bifurcation) =>
        Direction(bifurcation) is not { } direction
            ? "The direction of the bifurcation is undefined; the warnings say why."
            : $"The bifurcation is {direction} (over {bifurcation.Parameter}, a = {Rounded(bifurcation.A)} and b = "
                + $"{Rounded(bifurcation.B)}). "
                + (
                    bifurcation.A < 0
                        ? "The endemic state shrinks to nothing as R0 falls to 1."
                        : "An endemic state lasts below R0 = 1, so bringing R0 just under 1 is not enough to end infection."
                );

    private static IEnumerable<string> Evidence(Analysis analysis)
    {
        Trials trials = analysis.Trials;
        int unsettled =
            trials.Starts
            - trials.Negative
            - trials.Unbounded
            - trials.Unsolved
            - analysis.Equilibria.Sum(point => point.TrialsReached);
        string[] ends =
        [
            .. analysis
                .Equilibria.Select((point, index) => (point.TrialsReached, $"reached equilibrium {index + 1}"))
                .Append((unsettled, "had not settled on a listed equilibrium"))
                .Append((trials.Unsolved, "could not be solved to the end"))
                .Where(end => end.Item1 > 0)
                .Select(end => $"{end.Item1} {end.Item2}"),
        ];
        bool isGlobal = analysis.Equilibria.Any(point => point.TrialsReached == trials.Starts && !point.OnLine);
        return
        [
            $"The model was run from {trials.Starts} random states for {Count(trials.Days)} days.",
            $"Positivity: {(trials.Negative == 0 ? "none" : trials.Negative)} took a compartment below zero.",
            $"Boundedness: {(trials.Unbounded == 0 ? "none" : trials.Unbounded)} kept growing.",
            $"Global stability: {(ends.Length == 0 ? "none came to rest" : string.Join("; ", ends))}"
                + $"{(isGlobal ? ", which suggests that it is globally stable" : "")}.",
        ];
    }
}

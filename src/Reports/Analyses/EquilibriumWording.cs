using static ZikaCluster.Reports.Formatting;

namespace ZikaCluster.Reports.Analyses;

/// <summary>The equilibria in words and tables.</summary>
internal static class EquilibriumWording
{
    public static Section Of(Analysis analysis)
    {
        List<Equilibrium> points = [.. analysis.Equilibria];
        List<string> sentences = points.Count == 0 ? ["No equilibrium was found."] : [.. points.Select(Describe)];
        if (analysis.Varying.Count > 0)
        {
            sentences.Insert(0, "These would hold only if the rates stayed as they are on day 0.");
        }

        return new Section("Equilibria", sentences, points.Count == 0 ? [] : Tables(points));
    }

    private static string Describe(Equilibrium point, int index)
    {
        string kind = point.Endemic ? "endemic" : "disease-free";
        string text = $"Equilibrium {index + 1} is {kind} and {AnalysisWording.Verdict(point.Stability)}.";
        if (point.OnLine)
        {
            text += " It stands for a line of equilibria, along which stability may change.";
        }

        if (point.IgnoredZeros > 0)
        {
            string cause = point.OnLine ? "conserved totals or that line" : "conserved totals";
            text += $" The verdict leaves out {Count(point.IgnoredZeros, "zero eigenvalue")}, from {cause}.";
        }

        return text;
    }

    private static Table[] Tables(List<Equilibrium> points)
    {
        int size = points[0].State.Count;
        List<string[]> states = [];
        List<string[]> eigenvalues = [];
        List<string[]> polynomial = [];
        for (int i = 0; i < size; i++)
        {
            string compartment = points[0].State[i].Name;
            states.Add(Row(compartment, point => Level(point, i)));
            eigenvalues.Add(Row($"{i + 1}", point => Eigenvalue(point, i)));
        }

        for (int i = 0; i <= size; i++)
        {
            polynomial.Add(Row($"λ^{size - i}", point => Coefficient(point, i)));
        }

        polynomial.Add(Row("Routh–Hurwitz", point => AnalysisWording.Verdict(point.RouthHurwitz)));
        string[] headings = [.. points.Select((_, index) => $"equilibrium {index + 1}")];
        return
        [
            new(["compartment", .. headings], states),
            new(["eigenvalue", .. headings], eigenvalues),
            new(["polynomial", .. headings], polynomial),
        ];

        string[] Row(string label, Func<Equilibrium, string> cell) => [label, .. points.Select(cell)];
    }

    private static string Level(Equilibrium point, int i) => Rounded(point.State[i].Value, 6);

    private static string Coefficient(Equilibrium point, int i) =>
        i < point.CharacteristicPolynomial.Count ? Rounded(point.CharacteristicPolynomial[i], 6) : "";

    private static string Eigenvalue(Equilibrium point, int i)
    {
        if (point.Eigenvalues.ElementAtOrDefault(i) is not { } value)
        {
            return "";
        }

        string real = Rounded(value.Real, 6);
        char sign = value.Imaginary > 0 ? '+' : '-';
        return value.Imaginary == 0 ? real : $"{real} {sign} {Rounded(Math.Abs(value.Imaginary), 6)}i";
    }
}

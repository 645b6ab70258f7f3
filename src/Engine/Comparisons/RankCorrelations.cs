using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Engine.Comparisons;

/// <summary>Partial rank correlation coefficients (Marino et al. 2008), with intervals by Fisher's transformation.</summary>
internal static class RankCorrelations
{
    private const double Z = 1.959963984540054;
    private const double Rounding = 1e-10;

    public static (SensitivityIndex[] Indices, string[] Warnings) Of(
        MemberTable members,
        string[] parameters,
        string name,
        int measure,
        double resolution
    )
    {
        int[] whole = [.. Enumerable.Range(0, members.Count).Where(member => double.IsFinite(members.Measure(member, measure)))];
        double[] outcome = [.. whole.Select(member => members.Measure(member, measure))];
        double[][] inputs =
        [
            .. parameters.Select((_, parameter) => whole.Select(member => members.Parameter(member, parameter)).ToArray()),
        ];
        int fewest = parameters.Length + 4;
        bool isConstant = whole.Length == 0 || !(outcome.Max() - outcome.Min() > resolution * Math.Abs(outcome.Average()));
        double[] values = [.. parameters.Select(_ => double.NaN)];
        List<string> warnings = [.. SensitivityWarnings.Of(name, whole.Length, members.Count - whole.Length, fewest, isConstant)];
        int[] varying = [.. Enumerable.Range(0, inputs.Length).Where(parameter => inputs[parameter].Distinct().Skip(1).Any())];
        if (whole.Length >= fewest && !isConstant)
        {
            foreach (
                (int parameter, double value) in varying.Zip(
                    Partials([.. varying.Select(parameter => inputs[parameter]), outcome])
                )
            )
            {
                values[parameter] = value;
            }

            string[] undefined = [.. parameters.Where((_, parameter) => double.IsNaN(values[parameter]))];
            warnings.AddRange(
                undefined.Length == 0
                    ? []
                    :
                    [
                        $"{Wording.Quote(name)} has no PRCC for {Wording.List(undefined)}: it does not vary, or the others "
                            + $"decide everything",
                    ]
            );
        }

        double margin = Z / Math.Sqrt(whole.Length - 2 - varying.Length);
        return (
            [
                .. parameters.Zip(values, (parameter, r) =>
                    new SensitivityIndex(
                        name,
                        parameter,
                        "prcc",
                        [r, Math.Tanh(Math.Atanh(r) - margin), Math.Tanh(Math.Atanh(r) + margin)]
                    )
                ),
            ],
            [.. warnings]
        );
    }

    // From the regression of the last column's ranks on the others', which still works when the fit is perfect.
    private static IEnumerable<double> Partials(double[][] columns)
    {
        int inputs = columns.Length - 1;
        if (inputs == 0)
        {
            return [];
        }

        Matrix<double> all = Correlation.PearsonMatrix(
            columns.Select(column => ArrayStatistics.RanksInplace([.. column], RankDefinition.Average))
        );
        Matrix<double> inverse = all.SubMatrix(0, inputs, 0, inputs).Inverse();
        Vector<double> withOutcome = all.Column(inputs, 0, inputs),
            slopes = inverse * withOutcome;
        double unexplained = 1 - (withOutcome * slopes) is > Rounding and var left ? left : 0;
        return slopes.Select(
            (slope, i) =>
                inverse[i, i] is > 0 and < 1 / Rounding
                && (slope * slope) + (unexplained * inverse[i, i]) is > Rounding and var square
                    ? Math.Clamp(slope / Math.Sqrt(square), -1, 1)
                    : double.NaN
        );
    }
}

using ZikaCluster.Models.Documents;
using ZikaCluster.Models.Expressions;

namespace ZikaCluster.Models.ModelFiles;

/// <summary>What a printed figure is a value of.</summary>
internal enum FigureKind
{
    R0,
    TypeNumber,
    Elasticity,
    Threshold,
    DiseaseFree,
    Endemic,

    /// <summary>Of the characteristic polynomial of the named compartments, at the disease-free state.</summary>
    Coefficient,
}

/// <summary>A number, or a formula in the parameters, that a model's source prints.</summary>
internal sealed record PrintedFigure(
    ScalarNode Key,
    Formula Value,
    FigureKind Kind,
    IReadOnlyList<ScalarNode> Names,
    int Index,
    string Preset,
    bool IsFitted,
    string Misprint
)
{
    public string Label => Key.Text;

    public static PrintedFigure Read(Entry entry, ProblemList problems)
    {
        var fields = new Fields(entry.Value, problems, "value", "is", "of", "index", "preset", "fitted", "misprint");
        if (fields["value"] is null || fields["is"] is null)
        {
            problems.Add(entry.Key.Place, Findings.IncompleteFigure());
        }

        return new PrintedFigure(
            entry.Key,
            fields.Formula("value") ?? Formula.Broken(entry.Key),
            fields.Choice<FigureKind>("is") ?? FigureKind.R0,
            fields.ScalarsOf(fields["of"]),
            (int?)fields.Whole("index", 0, Limits.Compartments) ?? 0,
            fields.Text("preset") ?? ModelFile.DefaultPreset,
            fields.Flag("fitted"),
            fields.Text("misprint") ?? ""
        );
    }

    /// <summary>
    /// One unit in a number's last digit, since some papers cut and some round. A formula must agree to rounding.
    /// </summary>
    public double Tolerance(double value)
    {
        bool isNumber = Value.Syntax is NumberSyntax or OperatorSyntax { Operator: Operator.Negate, Operands: [NumberSyntax] };
        if (!isNumber || value == 0)
        {
            return 1e-9 * (1 + Math.Abs(value));
        }

        string mantissa = Value.Text.Split('e', 'E')[0];
        int digits = mantissa.Where(char.IsAsciiDigit).SkipWhile(digit => digit == '0').Count();
        double leadingPower = Math.Floor(Math.Log10(Math.Abs(value)));
        return Math.Pow(10, leadingPower + 1 - digits);
    }
}

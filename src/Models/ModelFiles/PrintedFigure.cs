using ZikaCluster.Models.Documents;
using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.Resolution;
using ZikaCluster.Models.Tables;
using ZikaCluster.Models.Text;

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
            problems.Error(entry.Key.Place, "a printed figure needs a 'value', and 'is' to say what it is; add them");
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

    /// <summary>The model at one preset, with that preset's figures as its measures.</summary>
    public static Model ResolveWith(ModelFile file, string preset, TimeTables tables, ProblemList problems)
    {
        PrintedFigure[] figures = [.. file.Printed.Where(figure => figure.Preset == preset)];
        Overrides[] layers = [.. file.Presets.Where(other => other.Name == preset).Select(other => other.Overrides)];
        Model model = ModelResolver.Resolve(
            file,
            layers,
            [],
            [.. figures.Select(figure => new Assignment(figure.Key, figure.Value))],
            tables,
            problems
        );
        foreach (PrintedFigure figure in figures)
        {
            if (layers.Length == 0 && preset != ModelFile.DefaultPreset)
            {
                problems.Error(
                    figure.Key.Place,
                    $"the model has no preset {Wording.Quote(preset)}; {Wording.Suggest(preset, file.Presets.Select(other => other.Name))}"
                );
            }

            if (
                figure.Subject is { } kind
                && (figure.Names.Count == 0 || figure.Names.Any(name => model.Find(name.Text)?.Kind != kind))
            )
            {
                problems.Error(
                    figure.Key.Place,
                    $"this figure is of {SymbolTable.Describe(kind)}; name one of the model's under 'of'"
                );
            }
        }

        return model;
    }

    /// <summary>
    /// One unit in a number's last digit, since some papers cut and some round. A formula must agree to rounding.
    /// </summary>
    public double Tolerance(double value)
    {
        if (
            Value.Syntax is not (NumberSyntax or OperatorSyntax { Operator: Operator.Negate, Operands: [NumberSyntax] })
            || value == 0
        )
        {
            return 1e-9 * (1 + Math.Abs(value));
        }

        int digits = Value
            .Text.ToUpperInvariant()
            .Split('E')[0]
            .Where(char.IsAsciiDigit)
            .SkipWhile(digit => digit == '0')
            .Count();
        return Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(value))) + 1 - digits);
    }

    private SymbolKind? Subject =>
        Kind switch
        {
            FigureKind.R0 => null,
            FigureKind.TypeNumber => SymbolKind.Population,
            FigureKind.Elasticity or FigureKind.Threshold => SymbolKind.Parameter,
            _ => SymbolKind.Compartment,
        };
}

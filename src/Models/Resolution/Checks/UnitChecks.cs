using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.ModelFiles;

namespace ZikaCluster.Models.Resolution;

/// <summary>
/// Warns where a parameter whose unit is in years, months, weeks or hours reaches a rate, or a time of an intervention, with
/// nothing to turn it into days.
/// </summary>
internal sealed class UnitChecks
{
    private readonly Model _model;
    private readonly Dictionary<int, Dimension> _ofSlot = [];

    private UnitChecks(Model model, Dictionary<string, (TimeUnit Unit, int Power)> declared)
    {
        _model = model;
        double[] medians = model.Medians();
        foreach (Symbol symbol in model.Order.Where(symbol => symbol.Kind != SymbolKind.Compartment))
        {
            Dimension dimension = Of(symbol.Definition);
            if (symbol.Kind == SymbolKind.Parameter && declared.TryGetValue(symbol.Name, out (TimeUnit Unit, int Power) own))
            {
                // Its own value may happen to be 7 or 12, which converts nothing.
                bool isPlain = symbol.Definition is Constant or Operation { Parts: [Constant { Value: 1 }, Constant] };
                dimension = new Dimension([new Use(symbol, own.Unit, own.Power)], isPlain ? [] : dimension.Converted);
            }
            else if (symbol.Kind == SymbolKind.Parameter && symbol.Definition is Constant)
            {
                dimension = Of(new Constant(medians[symbol.Slot]));
            }

            _ofSlot[symbol.Slot] = dimension;
        }
    }

    public static void Run(Model model, ModelFile file, ProblemList problems)
    {
        Dictionary<string, (TimeUnit, int)> declared = [];
        foreach (ParameterEntry entry in file.Parameters.Where(entry => entry.Unit.Length > 0))
        {
            if (TimeUnit.In(entry.Unit) is { } unit)
            {
                declared[entry.Name] = unit;
            }
        }

        if (declared.Count == 0)
        {
            return;
        }

        var checks = new UnitChecks(model, declared);
        foreach (Flow flow in model.Flows)
        {
            checks.Check(flow.Rate, $"the rate of {Wording.Quote(flow.Name)}", file, problems);
        }

        foreach (Symbol time in model.Interventions.SelectMany(one => new[] { one.From, one.Until, one.For, one.Every }).OfType<Symbol>())
        {
            checks.Check(time.Definition, Wording.Quote(time.Name), file, problems);
        }
    }

    private void Check(Expr expr, string user, ModelFile file, ProblemList problems)
    {
        if (Of(expr).Unconverted() is [var use, ..])
        {
            ParameterEntry entry = file.Parameters.First(entry => entry.Name == use.Parameter.Name);
            problems.Warning(
                entry.Key.Place,
                $"the unit of {Wording.Quote(entry.Name)} is {Wording.Quote(entry.Unit)}, but {user} uses it as it stands, and "
                    + $"time is in days; write {entry.Name} {(use.Power < 0 ? '/' : '*')} {use.Unit.Days} there, or correct the unit"
            );
        }
    }

    private Dimension Of(Expr expr)
    {
        switch (expr)
        {
            case Constant constant:
                return new Dimension([], [.. TimeUnit.ConvertedBy(constant.Value)]);
            case Variable variable:
                return _ofSlot.GetValueOrDefault(variable.Slot, Dimension.None);
            case Operation { Operator: Operator.Multiply, Parts: [var a, var b] }:
                return Of(a).Times(Of(b), power: 1);
            case Operation { Operator: Operator.Divide, Parts: [var a, var b] }:
                return Of(a).Times(Of(b), power: -1);
            case Operation { Operator: Operator.Add or Operator.Subtract or Operator.Negate or Operator.Abs }:
            case Operation { Operator: Operator.Min or Operator.Max or Operator.If or Operator.And or Operator.Or }:
                return Either(expr.Parts);
            case Operation when _model.UsesOf(expr).HasFlag(Uses.Time):
                // As in t > start, or exp(-waning * t).
                return Either(expr.Parts) with { Converted = [] };
            default:
                return Dimension.None;
        }
    }

    private Dimension Either(IReadOnlyList<Expr> parts)
    {
        Dimension[] dimensions = [.. parts.Select(Of)];
        return Array.Find(dimensions, dimension => dimension.Unconverted().Length > 0) ?? Dimension.None;
    }

    /// <summary>A parameter with a unit of time. Its sign is −1 where it stands in a divisor.</summary>
    private sealed record Use(Symbol Parameter, TimeUnit Unit, int Power, int Sign = 1);

    /// <summary>The units of time in a product, and those for which it also holds a factor that converts them.</summary>
    private sealed record Dimension(Use[] Uses, TimeUnit[] Converted)
    {
        private const int MostUses = 64;

        public static Dimension None { get; } = new([], []);

        public Dimension Times(Dimension other, int power)
        {
            IEnumerable<Use> added = other.Uses.Select(use => use with { Sign = power * use.Sign });
            return new Dimension([.. Uses.Concat(added).Take(MostUses)], [.. Converted.Union(other.Converted)]);
        }

        public Use[] Unconverted() => [.. Uses.Where(use => !Converted.Contains(use.Unit) && PowerOf(use.Unit) != 0)];

        private int PowerOf(TimeUnit unit) => Uses.Where(use => use.Unit == unit).Sum(use => use.Power * use.Sign);
    }
}

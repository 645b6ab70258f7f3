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

    private UnitChecks(Model model, Dictionary<string, Use> declared)
    {
        _model = model;
        foreach (Symbol symbol in model.Order.Where(symbol => symbol.Kind != SymbolKind.Compartment))
        {
            Dimension dimension = Of(symbol.Definition);
            if (symbol.Kind == SymbolKind.Parameter && declared.TryGetValue(symbol.Name, out Use? own))
            {
                // Its own value may happen to be 7 or 12, which converts nothing.
                bool isPlain = symbol.Definition is Constant or Operation { Parts: [Constant { Value: 1 }, Constant] };
                dimension = new Dimension([own], isPlain ? [] : [.. dimension.Conversions.SelectMany(EitherWay)]);
            }

            _ofSlot[symbol.Slot] = dimension;
        }
    }

    public static void Run(Model model, ModelFile file, ProblemList problems)
    {
        Dictionary<string, Use> declared = [];
        foreach (ParameterEntry entry in file.Parameters.Where(entry => entry.Unit.Length > 0))
        {
            if (TimeUnit.In(entry.Unit) is var (unit, power))
            {
                declared[entry.Name] = new Use(entry, unit, power);
            }
        }

        if (declared.Count == 0)
        {
            return;
        }

        var checks = new UnitChecks(model, declared);
        foreach (Flow flow in model.Flows)
        {
            checks.Check(flow.Rate, flow.Name, isFlow: true, problems);
        }

        foreach (Symbol time in model.Interventions.SelectMany(intervention => intervention.Times))
        {
            checks.Check(time.Definition, time.Name, isFlow: false, problems);
        }
    }

    // In its own definition a factor may lead to its unit or away from it.
    private static Conversion[] EitherWay(Conversion conversion) => [conversion, conversion with { Power = -conversion.Power }];

    private static bool IsOneName(Expr expr) => expr is Variable or Operation { Operator: Operator.Negate, Parts: [Variable] };

    private void Check(Expr expr, string user, bool isFlow, ProblemList problems)
    {
        Dimension dimension = Of(expr);
        if (dimension.Unconverted() is not [var use, ..])
        {
            return;
        }

        ParameterEntry entry = use.Parameter;
        string mend = $"{(use.Power < 0 ? '/' : '*')} {use.Unit.Days}";
        Finding finding = dimension.Conversions.Any(conversion => conversion.Unit == use.Unit)
            ? Findings.UnitConvertedBackwards(entry.Name, entry.Unit, user, isFlow, mend)
            : Findings.UnitNotConverted(entry.Name, entry.Unit, user, isFlow, mend);
        problems.Add(entry.Key.Place, finding);
    }

    private Dimension Of(Expr expr) =>
        expr switch
        {
            Constant constant => new Dimension([], [.. TimeUnit.ConvertedBy(constant.Value)]),
            Variable variable => _ofSlot.GetValueOrDefault(variable.Slot, Dimension.None),
            Operation operation => Of(operation),
            _ => Dimension.None,
        };

    private Dimension Of(Operation operation)
    {
        Expr[] parts = operation.Parts;
        switch (operation.Operator)
        {
            case Operator.Multiply:
                return Of(parts[0]).Times(Of(parts[1]), power: 1);
            case Operator.Divide:
                return Of(parts[0]).Times(Of(parts[1]), power: -1);
            case Operator.Negate or Operator.Abs:
                return Of(parts[0]);
            case Operator.Add or Operator.Subtract or Operator.Min or Operator.Max or Operator.If or Operator.And or Operator.Or:
                return Either(parts);
            default:
                // As in t > start, exp(-waning * t), or the chance 1 - exp(-waning).
                bool isChance = operation.Operator == Operator.Exp && IsOneName(parts[0]);
                return isChance || HoldsTime(operation) ? Either(parts) : Dimension.None;
        }
    }

    private bool HoldsTime(Expr expr) => _model.UsesOf(expr).HasFlag(Uses.Time);

    // In t / 365 > start, it is the time that is converted.
    private Dimension Either(Expr[] parts)
    {
        Dimension[] dimensions = [.. parts.Select(Of)];
        Dimension clock = Dimension.None;
        for (int i = 0; i < parts.Length; i++)
        {
            if (dimensions[i] is { Uses: [], Conversions: not [] } && HoldsTime(parts[i]))
            {
                clock = dimensions[i];
            }
        }

        IEnumerable<Dimension> relative = dimensions.Select(dimension => dimension.Times(clock, power: -1));
        return relative.FirstOrDefault(dimension => dimension.Unconverted().Length > 0, Dimension.None);
    }

    /// <summary>A parameter with a unit of time. Its sign is −1 where it stands in a divisor.</summary>
    private sealed record Use(ParameterEntry Parameter, TimeUnit Unit, int Power, int Sign = 1);

    /// <summary>The units of time in a product, and the factors in it that could convert one.</summary>
    private sealed record Dimension(Use[] Uses, Conversion[] Conversions)
    {
        private const int MostUses = 64;

        public static Dimension None { get; } = new([], []);

        public Dimension Times(Dimension other, int power)
        {
            IEnumerable<Use> uses = other.Uses.Select(use => use with { Sign = power * use.Sign });
            IEnumerable<Conversion> conversions = other.Conversions.Select(one => one with { Power = power * one.Power });
            return new Dimension([.. Uses.Concat(uses).Take(MostUses)], [.. Conversions.Union(conversions)]);
        }

        public Use[] Unconverted() => [.. Uses.Where(use => !IsInDays(use.Unit))];

        private bool IsInDays(TimeUnit unit)
        {
            int power = Uses.Where(use => use.Unit == unit)
                .Sum(use => use.Power * use.Sign);
            return power == 0 || Conversions.Contains(new Conversion(unit, Math.Sign(power)));
        }
    }
}

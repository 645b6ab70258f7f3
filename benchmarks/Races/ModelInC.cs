using System.Globalization;
using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.Resolution;
using ZikaCluster.Models.Scenarios;

namespace ZikaCluster.Benchmarks.Races;

/// <summary>
/// Writes an arm as the C that a careful user of another solver would: certain values are constants, and each rate is worked out
/// once. It takes daily rows, and at most one intervention, whose spells start after day 0 on whole days.
/// </summary>
internal sealed class ModelInC
{
    /// <summary>How many members' rows are compared.</summary>
    public const int Kept = 16;

    private readonly Arm _arm;
    private readonly Model _model;
    private readonly double[] _medians;
    private readonly Expr[] _outputs;
    private readonly List<IReadOnlyList<int>> _totals;

    public ModelInC(Arm arm)
    {
        (_arm, _model, _medians) = (arm, arm.Model, arm.Model.Medians());
        _outputs = [.. arm.Outputs.Select(output => new Variable(output.Slot))];
        _totals = [.. _model.PartsOf(_outputs).OfType<FlowTotal>().Select(total => total.Flows)];
        Drawn =
            [.. _model.Parameters.Concat(_model.Of(SymbolKind.Draw)).Where(symbol => symbol.IsUncertain && !symbol.IsComputed)];
    }

    /// <summary>The values that a peer is given for each member.</summary>
    public Symbol[] Drawn { get; }

    private int States => _model.Compartments.Length + _totals.Count;

    /// <summary>The text of slope.h, whose type <c>real</c> the file that includes it chooses.</summary>
    public string Slope()
    {
        IEnumerable<string> totals = _totals.Select(flows => string.Join(" + ", flows.Select(flow => $"f{flow}")));
        IEnumerable<string> sums = _model.Compartments.Select(NetFlow).Concat(totals);
        return $$"""
            static inline void slope(const real* __restrict p, double on, real t, const real* __restrict y, real* __restrict dy) {
            {{Definitions(_model.Flows.Select(flow => flow.Rate))}}
            {{Lines(_model.Flows.Select((flow, index) => $"const real f{index} = (real){Of(flow.Rate)}"))}}
            {{Lines(sums.Select((sum, i) => $"dy[{i}] = {sum}"))}}
            }

            """;
    }

    /// <summary>The text of model.h.</summary>
    public override string ToString()
    {
        int[] edges = [0, .. Spells(), (int)_arm.LastDay];
        return $$"""
            #include <math.h>
            enum { STATES = {{States}}, OUTPUTS = {{_outputs.Length}}, DRAWS = {{Drawn.Length}}, KEPT = {{Kept}}, SPANS = {{edges.Length
                - 1}} };
            static const int edges[] = { {{string.Join(", ", edges)}} };

            static inline void start(const double* p, double* y) {
            {{Lines(
                Enumerable.Range(0, States).Select(i =>
                    $"y[{i}] = {Literal(i < _model.Compartments.Length ? _medians[_model.Compartments[i].Slot] : 0)}"
                )
            )}}
            }

            typedef double real;
            #include "slope.h"

            static inline void observe(const double* p, const double* y, const double* before, double* out) {
            {{Definitions(_outputs)}}
            {{Lines(_outputs.Select((output, index) => $"out[{index}] = {Of(output)}"))}}
            }

            """;
    }

    private static string Lines(IEnumerable<string> statements) =>
        string.Join('\n', statements.Select(statement => $"    {statement};"));

    private static string Literal(double value) => $"({value.ToString("E17", CultureInfo.InvariantCulture)})";

    private IEnumerable<int> Spells()
    {
        foreach (Timing timing in _model.Interventions.Select(intervention => intervention.TimingAt(_medians)))
        {
            for (double start = timing.From; start < Math.Min(timing.Until, _arm.LastDay); start += timing.Every)
            {
                yield return (int)start;
                yield return (int)timing.EndOf(start);
            }
        }
    }

    private string NetFlow(Symbol compartment) =>
        string.Concat(
            _model.Flows.Select(
                (flow, index) => (flow.To == compartment ? $" + f{index}" : "") + (flow.From == compartment ? $" - f{index}" : "")
            )
        );

    private string Definitions(IEnumerable<Expr> expressions) =>
        Lines(
            _model
                .Needs(expressions)
                .Where(symbol => symbol.IsComputed)
                .Select(symbol => $"const real v{symbol.Slot} = (real){Of(symbol.Definition)}")
        );

    private string Of(Expr expr) =>
        expr switch
        {
            Constant constant => Literal(constant.Value),
            Variable variable => Of(_model.Symbols[variable.Slot]),
            FlowTotal total when _model.Compartments.Length + _totals.IndexOf(total.Flows) is var i => total.IsIncidence
                ? $"(y[{i}] - before[{i}])"
                : $"y[{i}]",
            Operation { Operator: <= Operator.Divide and var op, Parts: [var a, var b] } =>
                $"({Of(a)} {"+-*/"[(int)op]} {Of(b)})",
            Operation { Operator: Operator.Negate, Parts: [var a] } => $"(-{Of(a)})",
            Operation { Operator: Operator.Power, Parts: [var a, var b] } => $"pow({Of(a)}, {Of(b)})",
            Operation { Operator: Operator.If, Parts: [var test, var a, var b] } => $"({Of(test)} ? {Of(a)} : {Of(b)})",
            Operation { Operator: >= Operator.Sqrt and var op, Parts: [var a] } => $"{op.ToString().ToLowerInvariant()}({Of(a)})",
            _ => throw new NotSupportedException($"No case needs {expr} in C."),
        };

    private string Of(Symbol symbol) =>
        symbol switch
        {
            { IsComputed: true } => $"v{symbol.Slot}",
            { Kind: SymbolKind.Time } => "t",
            { Kind: SymbolKind.Switch } => "on",
            { Kind: SymbolKind.Compartment } => $"y[{Array.IndexOf(_model.Compartments, symbol)}]",
            { IsUncertain: true } => $"p[{Array.IndexOf(Drawn, symbol)}]",
            _ => Literal(_medians[symbol.Slot]),
        };
}

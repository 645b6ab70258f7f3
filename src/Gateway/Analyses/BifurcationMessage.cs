using ZikaCluster.Engine.Analysis;
using ZikaCluster.Models.Resolution;
using ZikaCluster.Models.Text;
using Direction = ZikaCluster.Api.V1.Bifurcation.Types.Direction;
using V1 = ZikaCluster.Api.V1;

namespace ZikaCluster.Gateway.Analyses;

/// <summary>The bifurcation at R0 = 1 and its diagram, over the parameter that was asked for or else the usual one.</summary>
internal sealed class BifurcationMessage(ModelAnalysis baseline, Model model, V1.AnalyzeRequest request)
{
    /// <summary>The diagram adds up the infected of a population, or all of them.</summary>
    public V1.Bifurcation Build(Symbol? population, Action<Finding> warn)
    {
        Symbol? chosen = request.ParameterIn(model);
        (ModelAnalysis analysis, Symbol parameter) = chosen is null ? baseline.UsualBifurcationParameter() : (baseline, chosen);
        (Bifurcation? found, Finding? reason) = double.IsNaN(baseline.Reproduction.R0)
            ? (null, Findings.BifurcationWithoutR0())
            : analysis.BifurcationOver(parameter);
        if (reason is not null)
        {
            warn(reason);
        }

        Influence influence = analysis.InfluenceOf(parameter);
        var message = new V1.Bifurcation
        {
            Direction = DirectionOf(found),
            Parameter = parameter.Name,
            Value = influence.Value,
            Threshold = influence.Threshold,
            A = found?.A ?? double.NaN,
            B = found?.B ?? double.NaN,
        };
        if (found is not null || chosen is not null)
        {
            IEnumerable<Symbol> members = population is null ? model.Compartments : model.MembersOf(population);
            Symbol[] plotted = [.. members.Where(model.Infection.Holds)];
            (double from, double to) = RangeOf(influence);
            message.Plotted.AddRange(plotted.Select(compartment => compartment.Name));
            foreach (DiagramPoint point in analysis.Diagram(parameter, from, to))
            {
                message.Points.Add(Describe(point, plotted));
            }
        }

        return message;
    }

    private static Direction DirectionOf(Bifurcation? found) =>
        found switch
        {
            null => Direction.Unspecified,
            { A: < 0 } => Direction.Forward,
            _ => Direction.Backward,
        };

    // By default it spans the present value and the threshold, with room on both sides.
    private (double From, double To) RangeOf(Influence influence)
    {
        if (request.HasRange())
        {
            return (request.DiagramStart, request.DiagramEnd);
        }

        double low = double.MinNumber(influence.Value, influence.Threshold);
        double high = double.MaxNumber(influence.Value, influence.Threshold);
        double from = low - (0.9 * Math.Abs(low));
        double to = high == 0 ? 1 : high + (0.5 * Math.Abs(high));
        return (Math.Max(influence.Parameter.Min, from), Math.Min(influence.Parameter.Max, to));
    }

    private V1.Bifurcation.Types.Point Describe(DiagramPoint point, Symbol[] plotted) =>
        new()
        {
            Value = point.Value,
            R0 = point.R0,
            Infected = plotted.Sum(compartment => point.Equilibrium.State[model.IndexOf(compartment)]),
            Stability = AnalysisMessage.Verdict(point.Equilibrium.IsStable),
        };
}

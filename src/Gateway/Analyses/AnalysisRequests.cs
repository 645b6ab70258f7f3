using ZikaCluster.Engine.Analysis;
using ZikaCluster.Engine.Seasons;
using ZikaCluster.Models.Resolution;
using ZikaCluster.Models.Text;
using V1 = ZikaCluster.Api.V1;

namespace ZikaCluster.Gateway.Analyses;

/// <summary>Reads and checks what a request for an analysis asks, beside its scenario.</summary>
internal static class AnalysisRequests
{
    public static Symbol? ParameterIn(this V1.AnalyzeRequest request, Model model) =>
        model.Parameters.FirstOrDefault(parameter => parameter.Name == request.Parameter);

    public static bool HasRange(this V1.AnalyzeRequest request) => request.DiagramStart != 0 || request.DiagramEnd != 0;

    public static void Check(V1.AnalyzeRequest request, Model model)
    {
        if (model.Compartments.Length > ModelAnalysis.MostCompartments)
        {
            throw RpcErrors.Invalid("source", Findings.TooLargeToAnalyse(ModelAnalysis.MostCompartments));
        }

        Symbol? chosen = request.ParameterIn(model);
        if (chosen is null && request.Parameter.Length > 0)
        {
            IEnumerable<string> known = model.Parameters.Select(parameter => parameter.Name);
            throw RpcErrors.Invalid("parameter", Findings.UnknownDiagramParameter(request.Parameter, known));
        }

        if (request.HasRange() && !RisesWithin(chosen, request.DiagramStart, request.DiagramEnd))
        {
            throw RpcErrors.Invalid("diagram_end", Findings.InvalidDiagramRange());
        }

        const double Shortest = SeasonalReproduction.ShortestPeriod;
        const double Longest = SeasonalReproduction.LongestPeriod;
        if (request.HasPeriod && request.Period is not (>= Shortest and <= Longest))
        {
            throw RpcErrors.Invalid("period", Findings.InvalidPeriod(Shortest, Longest));
        }
    }

    private static bool RisesWithin(Symbol? parameter, double start, double end) =>
        parameter is not null && start < end && parameter.Allows(start) && parameter.Allows(end);
}

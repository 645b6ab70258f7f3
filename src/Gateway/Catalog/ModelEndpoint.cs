using Grpc.Core;
using ZikaCluster.Api.V1;
using ZikaCluster.Gateway.Capacity;
using ZikaCluster.Models.ModelFiles;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Gateway.Catalog;

internal sealed class ModelEndpoint(GatewayCapacity capacity) : ModelService.ModelServiceBase
{
    public override Task<ListModelsResponse> ListModels(ListModelsRequest request, ServerCallContext context) =>
        Task.FromResult(new ListModelsResponse { Models = { BuiltInModels.Names.Select(Describe) } });

    public override Task<Model> GetModel(GetModelRequest request, ServerCallContext context) =>
        Task.FromResult(Describe(request.Name));

    public override Task<ScenarioDescription> DescribeScenario(DescribeScenarioRequest request, ServerCallContext context) =>
        capacity.Checks.Run(_ => ScenarioDescriptions.Of(request), context.CancellationToken);

    public override Task<CountsDescription> DescribeCounts(DescribeCountsRequest request, ServerCallContext context) =>
        capacity.Checks.Run(_ => CountsDescriptions.Of(request), context.CancellationToken);

    private static Model Describe(string name)
    {
        ModelFile file = BuiltInModels.Read(name)
            ?? throw RpcErrors.NotFound(Findings.UnknownModel(name, BuiltInModels.Names));
        Model model = Describe(file);
        model.Starter = Models.Scenarios.StarterScenario.For(file);
        return model;
    }

    public static Model Describe(ModelFile file) =>
        new()
        {
            Name = file.Name,
            Title = file.Title,
            About = file.About,
            Source = file.Source,
            Parameters = { file.Parameters.Select(Describe) },
            Compartments =
            {
                file.Compartments.Select(entry => new Model.Types.Compartment
                {
                    Name = entry.Name,
                    Initial = entry.Initial.Text,
                    Infected = entry.IsInfected,
                    Continuous = entry.IsContinuous ?? false,
                    About = entry.About,
                }),
            },
            Flows =
            {
                file.Flows.Select(entry => new Model.Types.Flow
                {
                    Name = entry.Name,
                    Source = entry.From?.Text ?? "",
                    Target = entry.To?.Text ?? "",
                    Rate = entry.Rate.Text,
                    Infection = entry.IsInfection,
                }),
            },
            Outputs = { file.Outputs.Select(output => output.Name) },
            Presets = { file.Presets.Select(preset => preset.Name) },
            Yaml = file.File.Text,
        };

    private static Model.Types.Parameter Describe(ParameterEntry entry) =>
        new()
        {
            Name = entry.Name,
            Value = entry.Value.Text,
            Min = entry.Min,
            Max = entry.Max,
            Unit = entry.Unit,
            About = entry.About,
        };
}

using ZikaCluster.Api.V1;
using ZikaCluster.Engine.Ensembles;
using ZikaCluster.Grains.Jobs;

namespace ZikaCluster.Gateway.Results;

/// <summary>Turns a stored comparison into the API's rows, in the order that the scenario's author chose.</summary>
internal static class ComparisonParts
{
    private const int RowsPerMessage = 1_000;
    private static readonly string[] Effects = ["difference", "percent"];

    public static IEnumerable<ResultPart> Of(JobManifest manifest, Comparison comparison, PartChoice choice)
    {
        IEnumerable<EffectRow> effects = choice.Has(ResultPart.PartOneofCase.Effects) ? EffectsOf(manifest, comparison) : [];
        foreach (EffectRow[] rows in effects.Chunk(RowsPerMessage))
        {
            yield return new ResultPart { Effects = new EffectRows { Rows = { rows } } };
        }

        bool wantsIndices = choice.Has(ResultPart.PartOneofCase.Sensitivity);
        IEnumerable<SensitivityRow> indices = wantsIndices ? IndicesOf(manifest, comparison) : [];
        foreach (SensitivityRow[] rows in indices.Chunk(RowsPerMessage))
        {
            yield return new ResultPart { Sensitivity = new SensitivityRows { Rows = { rows } } };
        }
    }

    private static IEnumerable<EffectRow> EffectsOf(JobManifest manifest, Comparison comparison) =>
        from arm in manifest.Arms.Skip(1).Zip(comparison.Effects)
        from measure in manifest.Measures
        let index = Array.IndexOf(comparison.Measures, measure.Name)
        from effect in Effects.Index()
        select new EffectRow
        {
            Arm = arm.First.Name,
            Measure = measure.Name,
            Effect = effect.Item,
            Statistics = ResultParts.StatisticsAt(arm.Second.Statistics, (effect.Index * comparison.Measures.Length) + index),
            PLower = arm.Second.LowerShares[index],
        };

    // An input is an uncertain quantity, or one of the draws of one.
    private static string QuantityOf(JobManifest manifest, string input) =>
        manifest.Parameters.Contains(input) ? input : Models.Expressions.Names.OwnerOfDraw(input);

    private static IEnumerable<SensitivityRow> IndicesOf(JobManifest manifest, Comparison comparison)
    {
        ILookup<(string, string), SensitivityIndex> indices = comparison.Indices.ToLookup(index =>
            (index.Measure, QuantityOf(manifest, index.Parameter))
        );
        return from measure in manifest.Measures
               from parameter in manifest.Parameters
               from index in indices[(measure.Name, parameter)]
               select new SensitivityRow
               {
                   Arm = manifest.Arms[0].Name,
                   Measure = measure.Name,
                   Parameter = index.Parameter,
                   Index = index.Index,
                   Value = index.Estimate[0],
                   Low = index.Estimate[1],
                   High = index.Estimate[2],
               };
    }
}

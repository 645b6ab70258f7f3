using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.ModelFiles;
using ZikaCluster.Models.Strata;

namespace ZikaCluster.Models.Scenarios;

/// <summary>Adds a scenario's <c>define</c> to its model's parameters, after which nothing tells the two apart.</summary>
internal static class DefinedParameters
{
    /// <summary>What each of a model's names is.</summary>
    public static Dictionary<string, string> KindsOf(ModelFile model)
    {
        Dictionary<string, string> kindOf = [];
        Note("flow", model.Flows.Select(entry => entry.Name));
        Note("parameter", model.Parameters.Select(entry => entry.Name));
        Note("compartment", model.Compartments.Select(entry => entry.Name));
        Note("population", model.Populations.Select(entry => entry.Name));
        Note("let", model.Lets.Select(entry => entry.Name));
        Note("output", model.Outputs.Select(entry => entry.Name));
        return kindOf;

        void Note(string kind, IEnumerable<string> names)
        {
            foreach (string name in names)
            {
                kindOf[Names.WithoutLabels(name)] = kind;
            }
        }
    }

    public static ModelFile AddTo(ModelFile model, IReadOnlyList<Assignment> defined, ProblemList problems)
    {
        Dictionary<string, string> kindOf = KindsOf(model);

        List<ParameterEntry> parameters = [.. model.Parameters];
        foreach ((ScalarNode key, Formula value) in defined)
        {
            if (kindOf.TryGetValue(KeyReader.NameIn(key), out string? kind))
            {
                problems.Add(key.Place, Findings.DefinedNameTaken(key.Text, kind));
            }
            else
            {
                parameters.Add(
                    new ParameterEntry(key, value, double.NegativeInfinity, double.PositiveInfinity, "", "", Origin: null)
                );
            }
        }

        return model with { Parameters = parameters };
    }
}

using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.ModelFiles;
using ZikaCluster.Models.Resolution;

namespace ZikaCluster.Models.Scenarios;

/// <summary>
/// The parameter <c>today</c> of a scenario with a fit: the day on which its counts end, which moves with a track.
/// </summary>
internal static class Today
{
    private const string Name = "today";

    /// <summary>Only a scenario that speaks of it gets it, and a name of the user's own comes first.</summary>
    public static bool IsWanted(ModelFile model, IEnumerable<SourceFile> documents) =>
        documents.Any(document => document.Text.Contains(Name, StringComparison.Ordinal))
        && !DefinedParameters.KindsOf(model).ContainsKey(Name);

    public static ModelFile AddTo(ModelFile model, int day, Place place)
    {
        var value = new Formula(new ScalarNode(place, $"{day}", IsVerbatim: false), new NumberSyntax(0, day));
        var entry = new ParameterEntry(
            new ScalarNode(place, Name), value, double.NegativeInfinity, double.PositiveInfinity,
            "", "When the counts end", Origin: null
        );
        return model with { Parameters = [.. model.Parameters, entry] };
    }

    /// <summary>Where only arms and measures use it, it must not make each week's fit another model than the last's.</summary>
    public static void ForgetIfUnread(Model model)
    {
        IEnumerable<Expr> readers = model.Symbols.Select(symbol => symbol.Definition).Concat(model.Triggers);
        readers = readers.Concat(model.Flows.Select(flow => flow.Rate));
        if (model.Find(Name) is { } today && !readers.Any(Reads))
        {
            today.Definition = new Constant(0);
        }

        bool Reads(Expr expr) => expr.Slots().Contains(today.Slot);
    }
}

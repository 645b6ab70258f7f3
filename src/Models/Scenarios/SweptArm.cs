using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.Resolution;
using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Models.Scenarios;

/// <summary>One arm of a sweep, which stands for each of the others in turn, since they differ only in some numbers.</summary>
internal sealed class SweptArm(Func<ArmEntry, Arm> resolve)
{
    private Arm? _arm;
    private Symbol[] _swept = [];

    public bool IsResolved => _arm is not null;

    /// <summary>False for an arm that is no sweep's, or that has a formula or a distribution among its values.</summary>
    public static bool Takes(ArmEntry entry) =>
        entry.Swept.Count > 0 && entry.Swept.All(value => value.Formula.Syntax is NumberSyntax);

    public Arm With(ArmEntry entry)
    {
        Assignment[] values = [.. entry.Overrides.All];
        if (_arm is null)
        {
            _arm = resolve(entry);
            _swept = [.. values.Select(value => _arm.Model.Find(value.Name)).OfType<Symbol>()];
            return _arm;
        }

        // A name that the model lacks has been reported, and one that drifts has more to its definition.
        if (_swept.Length < values.Length || _swept.Any(symbol => symbol.Definition is not Constant))
        {
            return resolve(entry);
        }

        foreach ((Symbol symbol, Assignment value) in _swept.Zip(values))
        {
            symbol.Definition = new Constant(((NumberSyntax)value.Formula.Syntax).Value);
            symbol.Place = value.Formula.Place;
        }

        return _arm;
    }
}

namespace ZikaCluster.Engine.Ensembles;

/// <summary>What makes any kind of sensitivity index undefined or partial.</summary>
internal static class SensitivityWarnings
{
    public static IEnumerable<Finding> Of(string measure, long used, long omitted, int fewest, bool isConstant)
    {
        if (used < fewest)
        {
            yield return Findings.TooFewForSensitivity(measure, fewest, used);
        }
        else if (isConstant)
        {
            yield return Findings.SensitivityOfConstant(measure);
        }
        else if (omitted > 0)
        {
            yield return Findings.SensitivityOmitsMembers(measure, omitted, used + omitted);
        }
    }
}

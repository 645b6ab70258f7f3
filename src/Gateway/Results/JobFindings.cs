using ZikaCluster.Engine.Computations;
using ZikaCluster.Engine.Ensembles;
using ZikaCluster.Engine.Inference;
using ZikaCluster.Grains.Jobs;
using ZikaCluster.Models.Text;
using V1 = ZikaCluster.Api.V1;

namespace ZikaCluster.Gateway.Results;

/// <summary>
/// Gathers a finished job's warnings and notes: its scenario's, then its fit's and its search's, then its arms'.
/// </summary>
internal sealed class JobFindings(JobManifest manifest)
{
    private const int MostOfArms = 40;

    private readonly List<Finding> _ofJob = [];

    // Arms often share a warning, and a sweep has many.
    private readonly OrderedDictionary<Finding, List<string>> _armsOf = [];

    public void Add(FitResult fit)
    {
        _ofJob.AddRange(StoredWarnings.Read(fit.Warnings, fit.WarningCodes));
        if (manifest.Members / (manifest.Repeats ?? 1) > fit.Diagnostics.Draws)
        {
            _ofJob.Add(Findings.MembersRepeatDraws(fit.Diagnostics.Draws));
        }
    }

    public void Add(IEnumerable<Finding> findings) => _ofJob.AddRange(findings);

    public void Add(int arm, ArmResult result, ArmResult baseline)
    {
        if (arm > 0 && manifest.MainOutput != "rt" && Delays.IsPutOff(result, baseline, manifest.MainOutput))
        {
            Add(arm, Findings.OutbreakOnlyDelayed());
        }

        foreach (Finding warning in StoredWarnings.Read(result.Warnings, result.WarningCodes))
        {
            // A sweep often starts from a size of 0 on purpose.
            bool isIdle = warning.Code == Findings.CodeOf(nameof(Findings.InterventionChangesNothing));
            if (!isIdle || manifest.Arms[arm].Swept.Count == 0)
            {
                Add(arm, warning);
            }
        }
    }

    public void Add(Comparison comparison)
    {
        foreach (ArmWarning warning in comparison.Warnings)
        {
            Add(warning.Arm, new Finding(warning.Code, Severity.Warning, warning.Text));
        }
    }

    public List<V1.Finding> ToMessages()
    {
        Finding[] ofJob = manifest.Restart is { } restart ? [restart, .. _ofJob] : [.. _ofJob];
        List<V1.Finding> all = [.. OfScenario(), .. ofJob.Select(FindingMessages.Of)];
        foreach ((Finding warning, List<string> arms) in _armsOf.Take(MostOfArms))
        {
            V1.Finding message = FindingMessages.Of(warning);
            if (arms.Count != manifest.Arms.Count)
            {
                message.Arms.AddRange(arms);
            }

            all.Add(message);
        }

        if (_armsOf.Count > MostOfArms)
        {
            all.Add(FindingMessages.Of(Findings.TooManyWarnings(_armsOf.Count - MostOfArms)));
        }

        return all;
    }

    private IEnumerable<V1.Finding> OfScenario() =>
        manifest.Problems?.Select(FindingMessages.Of) ?? manifest.Warnings.Select(FindingMessages.OfStoredLine);

    private void Add(int arm, Finding warning)
    {
        _armsOf.TryAdd(warning, []);
        _armsOf[warning].Add(manifest.Arms[arm].Name);
    }
}

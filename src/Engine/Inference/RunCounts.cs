using ZikaCluster.Engine.Simulation;

namespace ZikaCluster.Engine.Inference;

/// <summary>Counts one work item's runs, and keeps the reason why the first of them failed.</summary>
internal sealed class RunCounts(Fit fit)
{
    public Effort Effort { get; set; }

    /// <summary>Empty if none has failed.</summary>
    public string FailureReason { get; private set; } = "";

    public void Add(Member member, bool hasFailed)
    {
        Effort += new Effort { Evaluations = 1, Failures = hasFailed ? 1 : 0 };
        NoteReason(member, hasFailed);
    }

    public void NoteReason(Member member, bool hasFailed)
    {
        if (hasFailed && FailureReason.Length == 0)
        {
            Finding reason = member.Failure?.Reason() ?? Findings.ObservedOutputUndefined(fit.Observes);
            FailureReason = reason.Text;
        }
    }
}

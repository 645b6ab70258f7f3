using Google.Protobuf.WellKnownTypes;
using Riok.Mapperly.Abstractions;
using ZikaCluster.Engine.Forecasting;
using ZikaCluster.Engine.GlobalStability;
using ZikaCluster.Engine.Inference;
using ZikaCluster.Grains.Jobs;
using ZikaCluster.Models.Text;
using ZikaCluster.Storage;

using V1 = ZikaCluster.Api.V1;

namespace ZikaCluster.Gateway;

/// <summary>Copies records into the API's messages, field by field of the same name.</summary>
[Mapper(RequiredMappingStrategy = RequiredMappingStrategy.None)]
internal static partial class Messages
{
    [MapProperty("Created", "CreateTime")]
    [MapProperty("Ended", "EndTime")]
    [MapProperty("Total", "TotalMembers")]
    [MapProperty("Done", "DoneMembers")]
    [MapProperty("Failed", "FailedMembers")]
    [MapProperty("Resumed", "ResumedMembers")]
    [MapPropertyFromSource(nameof(V1.Job.Failure), Use = nameof(FailureOf))]
    public static partial V1.Job Of(JobStatus job);

    [MapNestedProperties("Summary")]
    [MapProperty("Summary.Last", "LastDate")]
    public static partial V1.TrackVersion Of(Grains.Tracks.VersionStatus version);

    public static partial V1.Trials Of(RandomStartResults trials);

    public static partial V1.ModelReference Of(ModelNote model);

    public static partial V1.Measure Of(MeasureNote measure);

    public static partial V1.Assumption Of(AssumptionNote assumption);

    public static partial V1.ArmDetails.Types.Spell Of(SpellNote spell);

    public static partial V1.FitDiagnostics Of(Diagnostics diagnostics);

    public static partial V1.Skill SkillOf(V1.Scores.Types.Summary summary);

    [MapProperty(nameof(Marginal.IsLogarithmic), nameof(V1.Marginal.Logarithmic))]
    public static partial V1.Marginal Of(Marginal marginal);

    [MapProperty("Ours.Median", "Median")]
    [MapProperty("Ours.IntervalScore", "Wis")]
    [MapProperty("Ours.IsWithin50", "Within50")]
    [MapProperty("Ours.IsWithin95", "Within95")]
    [MapProperty("NoChange.IntervalScore", "NoChangeWis")]
    [MapProperty("NoChange.IsWithin50", "NoChangeWithin50")]
    [MapProperty("NoChange.IsWithin95", "NoChangeWithin95")]
    public static partial V1.Scores.Types.Row Of(ScoredPeriod period, int version, string referenceDate);

    private static V1.Finding? FailureOf(JobStatus job) =>
        job.State == JobState.Failed
            ? FindingMessages.Of(new Finding(job.ErrorCode, Severity.Error, job.Error))
            : null;

    private static string Of(DateOnly date) => Dates.Format(date);

    private static Timestamp Of(DateTimeOffset time) => time.ToTimestamp();
}

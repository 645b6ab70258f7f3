namespace ZikaCluster.Models.Text;

// Why a job failed, or a call was refused.
internal static partial class Findings
{
    /// <summary>The store words its own faults, since it knows nothing of this project.</summary>
    public static Finding StoreFault(string message) => Error(message);

    public static Finding InternalFault() => Error("the server met a fault of its own; its log has the details");

    public static Finding InternalFault(string message) => Error(message);

    public static Finding TooManyCoupledCompartments() =>
        Error(
            "the model has too many coupled compartments for the stiff method, r0 or rt; use fewer, or fewer totals in its rates"
        );

    /// <summary>A new release may refuse what an earlier one stored.</summary>
    public static Finding StoredScenarioRefused(IEnumerable<Problem> problems) => Error(string.Join('\n', problems));

    public static Finding SiloOfOtherRelease() => Error("this silo runs another release than the job's");

    public static Finding TooLargeForMemory(long needed, long available, long limit) =>
        Error(
            $"this needs about {Wording.Count(needed >> 20)} MB of memory, and one job may have "
                + $"{Wording.Count(available >> 20)} MB of the silo's limit of {Wording.Count(limit >> 20)} MB; "
                + "use fewer rows (a longer 'time.step'), outputs, trajectories or "
                + "members, or give the silo more memory"
        );

    public static Finding OutOfMemory(long limit) =>
        Error($"the silo ran out of its {Wording.Count(limit >> 20)} MB of memory; make the job smaller, or give the silo more");

    public static Finding JobKillsItsSilo(int times) =>
        Error(
            $"the silo that ran this job died {times} times with no progress in between, so the job is taken to be the cause, "
                + "most likely for lack of memory; make it smaller, or give the silos more memory, and submit it again"
        );

    public static Finding JobRestarted(string from, string to) =>
        Warning(
            $"this job began under the build {from} and started afresh under {to}, since builds share no work; "
                + "its results are all the later one's"
        );

    public static Finding RequestIdReused() =>
        Error("this request_id already made a job from another request; send the very same request, or use a new id");

    public static Finding FitNoLongerStored() => Error("the fit is no longer stored");

    public static Finding MembersNoLongerStored() => Error("the members to compare are no longer stored");

    public static Finding MembersOfOtherRelease(int stored) =>
        Error(
            $"only the first {Wording.Count(stored)} members are stored, and another release computed them; "
                + "ask for those, or submit the job again"
        );

    public static Finding BacklogFull(int limit) =>
        Error($"{limit} jobs are unfinished, which is the limit; wait for some, or cancel them");

    public static Finding GatewayBusy(string withWhat) => Error($"the server has too many {withWhat} at once; try again shortly");

    public static Finding UnknownResultPart(string kind, IEnumerable<string> kinds) =>
        Error($"results have no part {Wording.Quote(kind)}; {Wording.Suggest(kind, kinds)}");

    public static Finding ClusterDidNotAnswer() => Error("the cluster did not answer; try again");

    public static Finding ForeignOrigin() =>
        Error("with no token, other sites and host names are refused; use 127.0.0.1, or set ZIKA_TOKEN");

    public static Finding WrongToken() => Error("the bearer token is missing or wrong; set ZIKA_TOKEN to the gateway's");

    public static Finding NoSuchRoute() => Error("there is no such route; check its path and its method");

    /// <summary>The web server words this one.</summary>
    public static Finding MalformedRequest(string message) => Error(message);

    public static Finding MalformedRequest(string type, string cause) =>
        Error($"the request is not a {type} in JSON: {cause.TrimEnd('.')}. The .proto files name its fields");

    public static Finding RequestWithoutScenario() =>
        Error("the request has no scenario; set source.scenario or source.document");

    public static Finding RequestWithoutCounts() =>
        Error("the request has no counts, no dates to drop and no scenario; give one of them");

    public static Finding RequestWithoutArms() => Error("there is nothing to compare; give at least one arm");

    public static Finding RepeatedEntry(string field, string name) =>
        Error($"{field}: {Wording.Quote(name)} is given twice; keep one of them");

    public static Finding DocumentNameTooLong(int longest) => Error($"a document's name has at most {longest} characters");

    public static Finding RequestIdTooLong(int longest) => Error($"request_id has at most {longest} characters");

    public static Finding BadEdits(int most) =>
        Error($"a request has at most {most} edits, each with a path and one line as its value");

    public static Finding BadPageToken() =>
        Error("page_token is not one that this service gave; leave it empty for the first page");

    public static Finding NegativePageSize() => Error("page_size cannot be negative");

    public static Finding NegativeMemberRange() => Error("first and count cannot be negative");

    public static Finding NoSuchJob(string id) => Error($"there is no job {Wording.Quote(id)}; list the jobs to see their ids");

    public static Finding JobWithoutResults(string id, string state, string error) =>
        Error($"job {id} has no results: its state is {state}. {error}".TrimEnd());

    public static Finding JobBelongsToTrack(string track) =>
        Error($"the job is a version of the track {Wording.Quote(track)}, and goes only with the whole track");

    public static Finding NoSuchArm(string arm, IEnumerable<string> arms) =>
        Error($"the job has no arm {Wording.Quote(arm)}; {Wording.Suggest(arm, arms)}");

    public static Finding NoSuchResultFile(string file, IEnumerable<string> files) =>
        Error($"the job has no file {Wording.Quote(file)}; {Wording.Suggest(file, files)}");

    public static Finding BadTrackName(int longest) =>
        Error($"a track's name is one line of at most {longest} characters, with no slash, and no space or dot at either end");

    public static Finding TrackExists(string track) =>
        Error($"there is a track {Wording.Quote(track)} already; update it, or choose another name");

    public static Finding NoSuchTrack(string track) =>
        Error($"there is no track {Wording.Quote(track)}; list the tracks to see their names");

    public static Finding NoSuchVersion(int version, int versions) =>
        Error($"the track has no version {version}; choose from 1 to {versions}");

    public static Finding NoCountsToFollow() => Error("the scenario has no counts to follow; add 'fit: { data: cases.csv }'");

    public static Finding BadBacktestGap(int longest) =>
        Error($"the days between forecasts must be from 1 to {Wording.Count(longest)}");

    public static Finding NoCountsToScore() =>
        Error("no counts are left to score a forecast against; give more of them, or an earlier first date");

    public static Finding TooManyBacktestFits(int fits, int limit) =>
        Error($"this makes {fits} fits, over the limit of {limit}; forecast less often");
}

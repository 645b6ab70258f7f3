using static ZikaCluster.Models.Text.Wording;

namespace ZikaCluster.Models.Text;

// Of an update to a track.
internal static partial class Findings
{
    public static Finding CountFarFromTrack(DateOnly day, DateOnly first, DateOnly last) =>
        Error(
            $"{Dates.Format(day)} lies far from the track's counts, which run from {Dates.Format(first)} to "
                + $"{Dates.Format(last)}; check its year"
        );

    public static Finding UpdateOfWhichYear(DateOnly last, DateOnly tracksLast) =>
        Error(
            $"by the track's 'year', this file ends on {Dates.Format(last)}, before the track's last row "
                + $"({Dates.Format(tracksLast)}); to say which year it is of, {PutKey(KeysPlace.Update, "year: …")}"
        );

    public static Finding CountsRevised(IEnumerable<(DateOnly Day, double Before, double After)> revisions)
    {
        IEnumerable<string> changes =
            from revision in revisions
            select $"{Dates.Format(revision.Day)} from {Count(revision.Before)} to {Count(revision.After)}";
        return Note($"this revises {List(changes)}");
    }

    public static Finding MostCountsRevised(int revised, int shared) =>
        Warning(
            $"this revises {Count(revised)} of the {Count(shared, "row")} that the track already has, and lowers several; "
                + "if it is the file of another place or disease, send the right one again"
        );

    public static Finding LineListForTotals() =>
        Error("a line list gives new cases, but the track holds running totals; send totals, or make a new track");

    public static Finding BadDrop(string text) =>
        Error($"{Quote(text)} is not a date to drop; write one such as 2026-01-31, or a stretch such as 2026-01-04..2026-01-31");

    public static Finding NothingToDrop(string text, DateOnly first, DateOnly last) =>
        Warning(
            $"no row covers {Plain(text)}, so none was dropped; the track's rows run from {Dates.Format(first)} to "
                + $"{Dates.Format(last)}"
        );

    public static Finding RowsDropped(IReadOnlyList<DateOnly> days, double? cases)
    {
        string held = cases is { } count ? $" with {Count((long)count, "case")}" : "";
        return Note($"this drops {Count(days.Count, "row")}{held}: {List(days.Select(Dates.Format))}");
    }

    public static Finding EveryRowDropped() =>
        Error("this would drop every row; send the right counts first, or delete the track");

    public static Finding CountsKept() => Note("the track keeps its own counts, so the scenario's 'data' is not read");

    public static Finding KeysOfKeptCounts(IEnumerable<string> keys) =>
        Warning(
            $"the track keeps its own counts, so the change to {QuotedList(keys)} does not touch them; send the file again to "
                + "have it read anew, or make a new track"
        );
}

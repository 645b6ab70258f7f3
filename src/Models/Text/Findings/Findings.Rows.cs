using static ZikaCluster.Models.Text.Wording;

namespace ZikaCluster.Models.Text;

// Of which rows of a table are data: choices, repeats, totals and line lists.
internal static partial class Findings
{
    private const int MostValuesShown = 8;

    public static Finding BadChoice(string column) => Error($"give {Quote(column)} a value, or a list of them such as [A, B]");

    public static Finding ValueNotInColumn(string file, string column, string value, string[] nearest, string[] all)
    {
        string more = all.Length > MostValuesShown ? $" and {all.Length - MostValuesShown} more" : "";
        string mend = (nearest, all) switch
        {
            (_, []) => "that column is empty",
            ([], _) => $"it holds {QuotedList(all.Take(MostValuesShown))}{more}",
            _ => $"did you mean {string.Join(" or ", nearest.Select(Quote))}?",
        };
        return Error($"no row of {file} has {Quote(value)} under {Quote(column)}; {mend}");
    }

    public static Finding SimilarValueLeftOut(string column, string value, string similar) =>
        Warning(
            $"{Quote(similar)} is nearly {Quote(value)}, but its rows were not chosen; if they should be, correct them, or "
                + $"write '{Pair(column, value, similar)}' in 'where'"
        );

    /// <summary>The fault of a row's time, in a table from which some rows have yet to be chosen.</summary>
    public static Finding UndatedRowAmongMany(Finding fault, WhereOffer offer) => Error($"{fault.Text}. {ChooseRows(offer)}");

    public static Finding NoRowChosen(string file) =>
        Error(
            $"each of these values is in {file}, but no row has them all; take one out, and the next error shows what goes "
                + "with the rest"
        );

    public static Finding LabelsNotFilledDown(string file, string column) =>
        Error(
            $"{file} seems to give {Quote(column)} only where it changes, so this would choose one row of many; fill that column "
                + "in on every row"
        );

    public static Finding RepeatedDate(string text, int firstLine, bool mayBeLineList, WhereOffer offer) =>
        Error(
            $"{Quote(text)} is also on line {firstLine}; to add up the rows of each date, {PutKey(offer.Keys, "repeats: sum")}. "
                + ChooseRows(offer)
                + (mayBeLineList ? IfLineList(offer.Keys) : "")
        );

    public static Finding SeriesTimeRepeated(string time, WhereOffer offer) =>
        Error(
            $"{Quote(time)} is given twice; to join the rows of each date, "
                + $"{PutKey(offer.Keys, "repeats: mean", "repeats: sum")}. {ChooseRows(offer)}"
        );

    public static Finding RowsAdded(TellingColumn[] telling) =>
        Note($"the rows of each date were added up, over {Described(telling)}");

    public static Finding UnevenRepeats(string date, int rows, int usualRows) =>
        Note($"{Quote(date)} adds up {Count(rows, "row")}, and most dates {usualRows}");

    public static Finding SumOfTooFewRows(string date, int rows, int usualRows) =>
        Warning($"{Quote(date)} has {Count(rows, "row")} where most dates have {usualRows}, so its sum is taken as missing");

    public static Finding RecordNumbers(string heading, KeysPlace keys) =>
        Error(
            $"{Quote(heading)} rises on every line while dates repeat, so it numbers the records and counts nothing"
                + $"{IfLineList(keys)}. If not, name the count in 'columns', or choose rows with 'where'"
        );

    public static Finding TotalOfOtherRows(string label, double total, double others, WhereOffer offer) =>
        Error(
            $"the row {Quote(label)} has {Number(total)}, but the others of its date add up to {Number(others)}, so it is not "
                + $"their total, or some of them are totals too. {ChooseRows(offer)}"
        );

    public static Finding SubtotalRow(string label, WhereOffer offer) =>
        Error(
            $"on every date, the row {Quote(label)} is the sum of other rows, so adding them all would count cases twice. "
                + $"{ChooseRows(offer)}, or a list of values"
        );

    public static Finding TotalMismatch(double stated, double sum) =>
        Warning($"this total is {Count(stated)}, but the rows add up to {Count(sum)}; check that none is missing");

    public static Finding TotalsLeftOut(int rows) =>
        Note(rows == 1 ? "this row is a total, and was left out" : $"this row and {rows - 1} more are totals, and were left out");

    public static Finding RowInOneCell() =>
        Warning("this line seems to hold a whole row in its first cell, and gives no value; remove the quotes around it");

    public static Finding CaseTakenForComment() =>
        Warning("this line starts with '#', so it and its like were left out as comments; if they are cases, remove the '#'");

    public static Finding UndatedCases(int rows, double dated) =>
        Warning(
            $"{Count(rows, "case")} of {Count(rows + dated)} {(rows == 1 ? "has" : "have")} no date, and cannot be counted; "
                + "the first is on this line. Fill the dates in, or name a fuller column in 'columns: { date: … }'"
        );

    public static Finding CountsInLineList(string heading) =>
        Warning(
            $"each row was counted as one case, whatever it has under {Quote(heading)}; if that is the count, remove "
                + "'one_case_per_row'"
        );

    public static Finding CountColumnInLineList() =>
        Error("with 'one_case_per_row' rows are counted, so no column holds the count; remove one of the two");

    public static Finding CumulativeLineList() => Error("rows of one case each are not running totals; remove 'cumulative'");

    public static Finding StrayCases(DateOnly day, int daysApart) =>
        Warning(
            $"the case of {Dates.Format(day)} lies {Count(daysApart, "day")} from the rest, and the days between were taken "
                + "as 0; check its date"
        );
}

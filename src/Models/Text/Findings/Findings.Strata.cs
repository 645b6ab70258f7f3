using static ZikaCluster.Models.Text.Wording;

namespace ZikaCluster.Models.Text;

// Of strata, their cells and their tables.
internal static partial class Findings
{
    public static Finding SubscriptsInBrackets() =>
        Error(
            "YAML does not allow square brackets inside { } or [ ]; put the name or the formula in quotes, as in "
                + "{ rate: \"k * I[north]\" }, or give each key a line of its own"
        );

    public static Finding UnclosedSubscripts() => Error("this '[' is never closed; add a ']' after its indices or labels");

    public static Finding BadTableCall() =>
        Error("write table(file, column), or table(file, column, 0) with a number for absent cells");

    public static Finding CellsWithoutStrata() =>
        Error("subscripts, sum(… in …) and table(…) need strata; add 'strata' to the model, such as 'age: [child, adult]'");

    public static Finding EmptyStratum(string name) =>
        Error($"the stratum {Quote(name)} has no labels; list them, as in [child, adult]");

    public static Finding BadLabel(string label) =>
        Error($"{Quote(label)} cannot be a label; use 1 to {Limits.NameLength} characters, with no comma or square bracket");

    public static Finding RepeatedLabel(string label) => Error($"the label {Quote(label)} is listed twice; remove one");

    public static Finding LabelsAlike(string label, string other) =>
        Warning($"{Quote(other)} and {Quote(label)} count as two labels; if they are one, spell them alike");

    public static Finding LabelIsTotal(string label, string stratum) =>
        Warning($"{Quote(label)} counts as one more {stratum}; if its row adds up the others, remove it from the table");

    public static Finding LabelLikeIndex(string label) =>
        Error($"{Quote(label)} is both a label and an index; rename one of them");

    public static Finding UnknownStratum(string name, IEnumerable<string> known) =>
        Error($"there is no stratum {Quote(name)}; {Suggest(name, known)}");

    public static Finding UnknownLabel(string label, string stratum, IEnumerable<string> known) =>
        Error($"{Quote(label)} is no label of {stratum}, and no index here; {Suggest(label, known)}");

    public static Finding LabelOfNoOneStratum(string label, IEnumerable<string> known) =>
        Error($"{Quote(label)} is not a stratum, nor a label of just one; {Suggest(label, known)}");

    public static Finding BadCellKey(string key) =>
        Error($"{Quote(key)} is not of the form name[index, index]; check its brackets");

    public static Finding IndexRepeated(string index) =>
        Error($"the index {Quote(index)} stands twice; give one an alias, as in [{index}, other in {index}]");

    public static Finding HasNoCells(string name) => Error($"{Quote(name)} has only one cell; write it without square brackets");

    public static Finding WrongSubscriptCount(string shape, int given, int wanted) =>
        Error($"{shape} takes {Count(wanted, "subscript")}, not {given}; give an index or a label for each");

    public static Finding IndexOfOtherStratum(string index, string itsStratum, string shape, string wanted) =>
        Error($"{Quote(index)} runs over {itsStratum}, but {shape} needs {wanted} here; check the order of the subscripts");

    public static Finding IndexLeftOver(string shape, string index, string stratum) =>
        Error(
            $"{shape} has a cell for each {stratum}, and nothing here says which {Quote(index)} is meant; name a label, "
                + $"add the index to the key, or add them up with sum(each in {stratum}, …)"
        );

    public static Finding BareNameInSum(string name, string shape, string alias) =>
        Error($"inside this sum {Quote(name)} could mean this cell or each one; give {shape} its subscripts, as with {alias}");

    public static Finding MisplacedNext() => Error("next(…) can stand only in a flow's 'to'; name an index or a label");

    public static Finding KeysTie(string cell, string other) =>
        Error($"this key and {Quote(other)} both pick {cell} with as many labels; remove one, or add a key for {cell} itself");

    public static Finding CellWithoutValue(string cell, string shape) =>
        Error($"{cell} has no value; add a key {shape} for the rest");

    public static Finding AbsentCell(string cell) =>
        Error($"{cell} has no row in its table, so it stays 0 whatever is done to it; give it a row, or name another cell");

    public static Finding SharedDrawOfCells(string shape) =>
        Error(
            $"one draw is shared here, but its distribution differs from cell to cell; write the key as {shape} to draw for each"
        );

    public static Finding ChangeOfSharedCells(string intervention, string parameter, string index) =>
        Warning(
            $"{Quote(parameter)} is not shaped by {Quote(index)}, so each cell of {Quote(intervention)} changes it "
                + "for all; give the parameter that index, or take it off the intervention"
        );

    public static Finding DriftOfCells(string shape) =>
        Error($"write \"{shape}\", in quotes, to let each cell drift apart; for one drift, multiply it by a name that drifts");

    public static Finding NobodyInfected() =>
        Warning(
            "no one is infected on day 0 and nothing brings infection in, so there is no outbreak; 'strata' drops the values "
                + "that the model gave to its own labels, so give one of yours some cases"
        );

    public static Finding PrintedWithStrata() => Error("a model with strata cannot have 'printed' figures; remove them");

    public static Finding TooManyCells(string what, int most) =>
        Error(
            $"this comes to over {Count(most)} {what}; use fewer labels, or a table with a fill of 0 for the pairs that matter, "
                + "and give a sum that every cell shares a name under 'let'"
        );

    public static Finding TooManyCompartmentCells() =>
        Error($"the compartments come to over {Count(Limits.CompartmentCells)} cells; use fewer labels or strata");

    public static Finding TooManyCellsForMatrix(string user, int cells) =>
        Error(
            $"{user} takes at most {Count(Limits.Compartments)} compartment cells, and this model has {Count(cells)}; "
                + "leave it out, or work it out for a part of the places"
        );

    public static Finding SensitivityOfTooManyCells(int draws) =>
        Error(
            $"sensitivity takes at most {Count(Limits.Draws)} distributions, and their cells come to {Count(draws)}; "
                + "give a distribution to a bare key, such as 'beta', to draw it once for all cells"
        );

    public static Finding ObservedHasCells(string output) =>
        Error($"{Quote(output)} has cells; name the case file's column for each index, as in 'by: {{ place: town }}'");

    public static Finding FitByOtherIndices(string output, string[] indices) =>
        Error(
            indices.Length == 0
                ? $"'by' is for an output with cells, and {Quote(output)} has none; name one under 'observes', or remove 'by'"
                : $"'by' must name a column for each index of {Quote(output)}, and for no other: {string.Join(", ", indices)}"
        );

    public static Finding NotWithFitByCell(string other) =>
        Error($"{other} takes one series of counts, so it cannot go with 'by'; remove one, or fit a total or a single cell");

    public static Finding TooManyCellsToFit(string shape) =>
        Error(
            $"a fit observes at most {Limits.FitCells} cells, and {shape} has more; observe an output that adds them up by region"
        );

    public static Finding TooManyHorizonsForCells(int most) =>
        Error($"with so many cells a fit forecasts at most {Count(most, "period")}; ask for fewer");

    public static Finding NoCellHasCounts(string file, string[] locations) =>
        Error(
            $"no row of {file} is for any of the cells, such as {Quote(locations[0])}; check the columns under 'by' and 'where'"
        );

    public static Finding CellsWithoutCounts(string file, string[] locations, bool areZero) =>
        Warning(
            $"{file} has no row for {string.Join(", ", locations.Take(5).Select(Quote))}"
                + (locations.Length > 5 ? $" and {Count(locations.Length - 5)} more" : "")
                + (areZero ? ", which counts as no cases" : ", so the fit goes by the other cells alone")
                + "; check that the file spells its labels as the model does"
        );

    public static Finding CellsWithOtherPeriods() =>
        Error("the cells' counts are not for the same periods; give 'period', or add their days up with 'sum_to: week'");

    public static Finding MisplacedTable() =>
        Error("table(…) gives a value to each cell of a shaped key; put it in a parameter such as N[place], and use that here");

    public static Finding TableWithoutRows() =>
        Error("the table has no rows; give it a line of headings, then one for each cell");

    public static Finding TableCellEmpty(string column) =>
        Error($"this row has nothing under {Quote(column)}; fill it in, or remove the row");

    public static Finding TableCellNotANumber(string text, string column) =>
        Error($"{Quote(text)} under {Quote(column)} is not clearly one number; write it as in 1234.5");

    public static Finding TableCellRepeated(string cell, int line) =>
        Error($"[{Plain(cell)}] already has a row, on line {line}; remove one, or add them up");

    public static Finding TableLacksCell(string file, string cell) =>
        Error($"{file} has no row for [{Plain(cell)}]; add one, or give absent cells a value, as in table(file, column, 0)");

    public static Finding TableRowUneven(int cells, int headings) =>
        Error($"this row has {cells} cells under {Count(headings, "heading")}; put quotes round any that holds the separator");
}

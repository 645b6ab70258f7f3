namespace ZikaCluster.Models.Tables;

/// <summary>How a table writes its times.</summary>
internal enum TimeForm
{
    Date,
    Serial,
    Range,
    DayOfYear,
    Week,
    Month,
    DayNumber,
}

/// <summary>
/// The columns are one, or a year's with those of its parts. The end's is that of each row's last day, if it has one.
/// </summary>
internal sealed record TimeColumns(TimeForm Form, int[] Columns, int? End = null);

/// <summary>Finds the columns that hold a table's times. Dates come before weeks, then months, then day numbers.</summary>
internal sealed class TimeColumnFinder(Grid grid, TableOptions options)
{
    private readonly int[] _columns = WithoutValues(grid, options);

    private int[] Years => Headed(_columns, Headings.IsYear);

    public TimeColumns Find()
    {
        int[] candidates = Candidates();
        int[] days = [.. Headed(candidates, Headings.IsDay).Where(HoldsNumbers)];
        int[] weeks = [.. candidates.Where(HoldsWeeks)];
        int[] dates = DateColumns(candidates, days, hasWeeks: weeks.Length > 0);
        if (dates.Length > 0)
        {
            return OfDates(dates);
        }

        if (Array.FindAll(candidates, HoldsRanges) is [_, ..] ranges)
        {
            return new TimeColumns(TimeForm.Range, [Only(ranges)]);
        }

        // Counts are weekly if they can be, but weather that has days is daily.
        if (InParts(candidates) is { } parts && (weeks.Length == 0 || !options.HoldsCounts))
        {
            return parts;
        }

        if (weeks.Length > 0)
        {
            int[] columns = WithYear(Only(weeks), cell => EpiWeeks.WeekWithoutYear(Whole(cell)) is not null);
            return new TimeColumns(TimeForm.Week, columns);
        }

        if (Array.FindAll(candidates, HoldsMonths) is [_, ..] months)
        {
            int[] columns = WithYear(Only(months), cell => DateSpelling.Of(cell, parts: 2) is null);
            return new TimeColumns(TimeForm.Month, columns);
        }

        if (days.Length == 0 && Array.FindAll(candidates, HoldsYearsWithNumbers) is [_, ..] numbered)
        {
            int column = Only(numbered);
            return new TimeColumns(WeeksOrMonths(column), [column]);
        }

        return new TimeColumns(TimeForm.DayNumber, [days.Length > 0 ? Only(days) : Unheaded(candidates)]);
    }

    /// <summary>A spreadsheet or a data frame may have saved a year or a week as 2016.0.</summary>
    public static string Whole(string cell)
    {
        if (cell is not [.., '.' or ',', '0'])
        {
            return cell;
        }

        string digits = cell[..^2];
        return digits.All(char.IsAsciiDigit) ? digits : cell;
    }

    // The column that is asked for as values is never the time, though its heading be "T".
    private static int[] WithoutValues(Grid grid, TableOptions options)
    {
        if (grid.IsTurned)
        {
            return [0];
        }

        int[] values = options.Value is { } name ? grid.ColumnsNamed(name.Text) : [];
        return [.. grid.Columns.Except(values.Length == 1 ? values : [])];
    }

    private int[] Candidates()
    {
        if (options.Time is not { } name || grid.IsTurned)
        {
            return _columns;
        }

        int named = grid.Find(name);
        if (!_columns.Contains(named))
        {
            throw new RefusalException(name.Place, Findings.ColumnUsedTwice(name.Text));
        }

        return [named];
    }

    private int[] DateColumns(int[] candidates, int[] days, bool hasWeeks)
    {
        bool IsOfDates(int column) => days.Contains(column) ? HoldsSpeltDates(column) : HoldsDates(column);
        int[] dates = Array.FindAll(candidates, IsOfDates);

        // A date that is the same on every row says when the file was made.
        int[] varying = [.. dates.Where(Varies)];
        bool othersServe = hasWeeks || InParts(candidates) is not null;
        bool mayBeDropped = othersServe && grid.Body.Count > 1 && !dates.Any(HoldsSerials);
        return varying.Length > 0 || mayBeDropped ? varying : dates;
    }

    // A case's first and last day of illness are no period.
    private TimeColumns OfDates(int[] dates)
    {
        int[] starts = Headed(dates, heading => Headings.IsStart(heading) && !Headings.IsEnd(heading));
        int[] ends = [.. Headed(_columns, Headings.IsEnd).Where(HoldsDates)];
        bool hasOthers = dates.Except(starts).Except(ends).Any();
        bool isSpan = !options.IsLineList && starts.Length == 1 && ends.Length == 1 && !hasOthers;
        int column = isSpan ? starts[0] : Only(dates);
        TimeForm form = HoldsSerials(column) ? TimeForm.Serial : TimeForm.Date;
        return new TimeColumns(form, [column], isSpan ? ends[0] : null);
    }

    private TimeColumns? InParts(int[] candidates)
    {
        int[] months = Headed(_columns, Headings.IsMonth);
        int[] days = [.. Headed(_columns, Headings.IsDay).Where(HoldsNumbers)];
        TimeColumns? parts = (Years, months, days, Headed(_columns, Headings.IsDayOfYear)) switch
        {
            ([var year], [var month], [var day], _) => new TimeColumns(TimeForm.Date, [year, month, day]),
            ([var year], _, _, [var day]) => new TimeColumns(TimeForm.DayOfYear, [year, day]),
            _ => null,
        };
        return parts is not null && candidates.Contains(parts.Columns[^1]) ? parts : null;
    }

    // Such as 2016-03, under a heading that does not say whether it is a week or a month.
    private bool HoldsYearsWithNumbers(int column)
    {
        string heading = grid.Header[column];
        bool isSaidToBeTime = options.Time is not null || Headings.IsTime(heading) || Headings.IsPeriod(heading);
        return isSaidToBeTime && grid.Mostly(column, cell => EpiWeeks.Parse(cell) is { Year: not null });
    }

    private TimeForm WeeksOrMonths(int column)
    {
        if (options.PeriodDays is 0 or 7 || options.Weeks is not null)
        {
            return options.PeriodDays == 0 ? TimeForm.Month : TimeForm.Week;
        }

        HashSet<WeekLabel> labels = [.. grid.CellsOf(column).Select(EpiWeeks.Parse).OfType<WeekLabel>()];
        int pastTwelve = labels.Count(label => label.Week > Season.MonthsInYear);
        if (pastTwelve == 0 && labels.Any(IsDecemberBeforeJanuary))
        {
            return TimeForm.Month;
        }

        // One could be a slip. Seasons such as 2015-16 pass twelve too, but no year has two of them.
        bool yearsRepeat = labels.DistinctBy(label => label.Year).Count() < labels.Count;
        if (pastTwelve > 1 && yearsRepeat)
        {
            return TimeForm.Week;
        }

        string example = grid.CellsOf(column).First(cell => EpiWeeks.Parse(cell) is not null);
        throw new RefusalException(grid.Place, Findings.WeeksOrMonths(example, options.KeysPlace));

        bool IsDecemberBeforeJanuary(WeekLabel label) =>
            label.Week == Season.MonthsInYear && labels.Contains(new(label.Year + 1, 1));
    }

    // A series may leave its day numbers unnamed, in the table's first column.
    private int Unheaded(int[] candidates)
    {
        bool isFirstOfSeries = !options.HoldsCounts && candidates is [0, ..];
        bool mayLackHeading = isFirstOfSeries || (options.Time is not null && candidates.Length > 0);
        if (!mayLackHeading || !HoldsNumbers(candidates[0]) || Years.Contains(candidates[0]))
        {
            Finding finding = Findings.NoTimeColumn(grid.HeadingsOf(candidates), options.Time is not null, options.KeysPlace);
            throw new RefusalException(grid.Place, finding);
        }

        if (Years.Length > 0 && !Headings.IsDayOfYear(grid.Header[candidates[0]]))
        {
            throw new RefusalException(grid.Place, Findings.WeeksOrDays(grid.NameOf(candidates[0]), options.KeysPlace));
        }

        return candidates[0];
    }

    private bool Varies(int column)
    {
        IEnumerable<string> times = grid.CellsOf(column).Distinct().Where(Grid.IsTimeCell);
        return times.Skip(1).Any();
    }

    private bool HoldsDates(int column) => HoldsSpeltDates(column) || HoldsSerials(column);

    private bool HoldsSpeltDates(int column) => grid.Mostly(column, cell => DateSpelling.Of(cell) is not null);

    private bool HoldsSerials(int column) => SerialDates.AreIn(grid, column);

    private bool HoldsRanges(int column) => grid.Mostly(column, cell => DateRange.Of(cell) is not null);

    private bool HoldsNumbers(int column) => grid.Mostly(column, NumberColumn.IsNumber);

    private bool HoldsWeeks(int column)
    {
        string heading = grid.Header[column];
        bool isNamedWithKeys = options.Time is not null && (options.Weeks is not null || options.Year is not null);
        bool isSaid = Headings.IsWeek(heading) || (isNamedWithKeys && !Headings.IsTime(heading));
        bool readAsWeeks = grid.Mostly(column, cell => EpiWeeks.Parse(Whole(cell)) is not null);
        return readAsWeeks && (isSaid || grid.Mostly(column, EpiWeeks.IsLabel));
    }

    private bool HoldsMonths(int column) =>
        Headings.IsMonth(grid.Header[column]) || grid.Mostly(column, NamesAMonth);

    private static bool NamesAMonth(string cell) => DateSpelling.Of(cell, parts: 2) is { MonthPlace: >= 0 };

    private int[] Headed(int[] columns, Func<string, bool> test) => [.. columns.Intersect(grid.Headed(test))];

    private int[] WithYear(int column, Func<string, bool> lacksYear) =>
        Years.Length > 0 && grid.Mostly(column, lacksYear) ? [Only(Years), column] : [column];

    private int Only(int[] columns)
    {
        if (columns is [var only])
        {
            return only;
        }

        string[] headings = [.. columns.Select(grid.NameOf)];
        string likeliest = headings.FirstOrDefault(Headings.IsOnset, headings[0]);
        string? count = options.HoldsCounts ? options.Value?.Text : null;
        throw new RefusalException(grid.Place, Findings.AmbiguousTimeColumn(headings, likeliest, count, options.KeysPlace));
    }
}

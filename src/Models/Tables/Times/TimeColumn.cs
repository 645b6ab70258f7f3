using System.Globalization;
using System.Text.RegularExpressions;

namespace ZikaCluster.Models.Tables;

/// <summary>A row's time, as <see cref="DatedValue"/> has it, and the day on which it says that it ends.</summary>
internal readonly record struct RowTime(double Time, int? End = null);

/// <summary>Where a table keeps its times, and how it spells them.</summary>
internal sealed partial class TimeColumn
{
    private const int MostRemembered = 100_000;

    private readonly Grid _grid;
    private readonly TableOptions _options;
    private readonly TimeColumns _found;
    private readonly NumberColumn _numbers;
    private readonly WeekSystem _weeks;
    private readonly Season? _season;
    private readonly int? _monthBesideWeeks;
    private readonly YearEndWeeks? _yearEnds;
    private readonly Dictionary<string, RowTime?> _remembered = [];
    private DateOrder _anyOrder = DateOrder.YearMonthDay;

    public TimeColumn(Grid grid, TableOptions options)
    {
        (_grid, _options) = (grid, options);
        _found = new TimeColumnFinder(grid, options).Find();
        string[] dayNumbers = Kind == TimeKind.DayNumber ? [.. grid.Body.Select(TextOf)] : [];
        _numbers = new NumberColumn(dayNumbers, grid.Sheet.Separator, holdsCounts: false);
        _weeks = options.Weeks ?? (Headings.IsIso(Heading) ? WeekSystem.Iso : WeekSystem.Epidemiological);
        if (_found.Form is TimeForm.Date or TimeForm.Range)
        {
            Order = options.Order ?? ChooseOrder();
        }

        _season = options.Year is null ? null : FindSeason();
        bool hasYearColumn = Kind == TimeKind.Week && _found.Columns.Length == 2;
        _monthBesideWeeks = hasYearColumn && grid.Headed(Headings.IsMonth) is [var month] ? month : null;
        _yearEnds = _monthBesideWeeks is null ? null : new YearEndWeeks(grid.Body.Select(TextOf), _weeks);
    }

    /// <summary>All that have a part in a row's time.</summary>
    public int[] Columns => _found.End is { } end ? [.. _found.Columns, end] : _found.Columns;

    public TimeKind Kind =>
        _found.Form switch
        {
            TimeForm.Week => TimeKind.Week,
            TimeForm.Month => TimeKind.Month,
            TimeForm.DayNumber => TimeKind.DayNumber,
            _ => TimeKind.Date,
        };

    /// <summary>Null unless the user or the dates settle it. Dates such as 03/03/2016 do not need it.</summary>
    public DateOrder? Order { get; }

    public bool LacksYears => _season is not null;

    public string[] AllHeadings => _grid.HeadingsOf(_found.Columns);

    private string Heading => _grid.Header[_found.Columns[^1]];

    private bool HasIsoWeeks => _weeks == WeekSystem.Iso;

    private bool HasReadBuddhistYears => _remembered.Any(time => time.Value is not null && BuddhistYear().IsMatch(time.Key));

    /// <summary>What was assumed, where the user did not say.</summary>
    public IEnumerable<Finding> Assumptions()
    {
        if (Kind == TimeKind.Week && _options.Weeks is null)
        {
            yield return Findings.WeekStartAssumed(HasIsoWeeks, _options.KeysPlace);
        }

        if (_found.Form == TimeForm.Serial)
        {
            yield return Findings.SpreadsheetDatesAssumed();
        }
        else if (Kind != TimeKind.DayNumber && HasReadBuddhistYears)
        {
            yield return Findings.BuddhistYearsAssumed();
        }
    }

    /// <summary>Without any time of day. It is empty if the row gives no time.</summary>
    public string TextOf(Row row)
    {
        if (_found.Columns is [var only])
        {
            return Kind == TimeKind.DayNumber ? row[only] : PartIn(row[only]);
        }

        string[] parts = [.. _found.Columns.Select(column => PartIn(row[column]))];
        return string.Join('-', parts.Where(part => part.Length > 0));
    }

    /// <summary>True if the time, or a part of it, is left out.</summary>
    public bool IsBlank(Row row, Func<string, bool> isMissing) => _found.Columns.Any(column => isMissing(row[column]));

    public RowTime? Read(Row row)
    {
        RowTime? time = WeekOfOtherYear(row) ?? Read(TextOf(row));
        if (time is null || _found.End is not { } column)
        {
            return time;
        }

        return time.Value with { End = (int?)Read(PartIn(row[column]))?.Time };
    }

    /// <summary>Why a row's time cannot be read.</summary>
    public Finding Fault(Row row)
    {
        string text = TextOf(row);
        bool hasOnlyYear = _found.Columns is [_, var part] && NumberColumn.IsBlank(row[part]);
        KeysPlace keys = _options.KeysPlace;
        return Kind switch
        {
            _ when text.Length == 0 || hasOnlyYear => Findings.RowWithoutDate(),
            TimeKind.Week => WeekFault(text),
            TimeKind.Month => MonthNumber(text) is null ? Findings.NotAMonth(text) : Findings.MonthWithoutYear(text, keys),
            TimeKind.DayNumber => Findings.NotADayNumber(text),
            _ when _options.IsLineList => Findings.UnreadableCaseDate(text, keys),
            _ => Findings.UnreadableDate(text, Order is { } order ? DateSpelling.FormatOf(order) : null),
        };
    }

    private static string PartIn(string cell) => TimeColumnFinder.Whole(DateSpelling.WithoutTimeOfDay(cell));

    private static int? MonthNumber(string text)
    {
        int month = int.TryParse(text, CultureInfo.InvariantCulture, out int number) ? number : DateSpelling.MonthNamed(text);
        return month is >= 1 and <= Season.MonthsInYear ? month : null;
    }

    private static DateOnly? DayOfYear(string text)
    {
        string[] parts = text.Split('-');
        if (parts.Length != 2 || Season.YearIn(parts[0]) is not { } written)
        {
            return null;
        }

        var newYear = new DateOnly(DateSpelling.FullYear(written), 1, 1);
        int daysInYear = DateTime.IsLeapYear(newYear.Year) ? 366 : 365;
        bool isWhole = int.TryParse(parts[1], CultureInfo.InvariantCulture, out int day);
        return isWhole && day >= 1 && day <= daysInYear ? newYear.AddDays(day - 1) : null;
    }

    private RowTime? WeekOfOtherYear(Row row) =>
        _monthBesideWeeks is { } column
        && _yearEnds!.StartOf(EpiWeeks.Parse(TextOf(row)), MonthNumber(PartIn(row[column]))) is { } start
            ? new RowTime(start.DayNumber)
            : null;

    private RowTime? Read(string text)
    {
        if (!_remembered.TryGetValue(text, out RowTime? time))
        {
            time = Parse(text);
            if (_remembered.Count < MostRemembered)
            {
                _remembered[text] = time;
            }
        }

        return time;
    }

    private RowTime? Parse(string text)
    {
        DateOrder order = Order ?? _anyOrder;
        if (_found.Form == TimeForm.DayNumber)
        {
            return _numbers.Read(text) is { } number ? new RowTime(number) : null;
        }

        if (RangeIn(text)?.In(order) is var (first, last))
        {
            return new RowTime(first.DayNumber, last.DayNumber);
        }

        DateOnly? day = _found.Form switch
        {
            TimeForm.Week => FirstDayOfWeek(text),
            TimeForm.Month => FirstDayOfMonth(text),
            TimeForm.Serial => SerialDates.Parse(text),
            TimeForm.DayOfYear => DayOfYear(text),
            _ => DateSpelling.Of(text)?.AsSpeltOrIn(order),
        };
        return day is null ? null : new RowTime(day.Value.DayNumber);
    }

    private DateRange? RangeIn(string text) => _found.Form == TimeForm.Range ? DateRange.Of(text) : null;

    private Finding WeekFault(string text)
    {
        if (EpiWeeks.Parse(text) is not { } label)
        {
            return Findings.NotAWeek(text);
        }

        return YearOf(label) is { } year
            ? Findings.NoSuchWeek(year, label.Week, HasIsoWeeks, _options.KeysPlace)
            : Findings.WeekWithoutYear(text, _options.KeysPlace);
    }

    private int? YearOf(WeekLabel label) =>
        label.Year is { } year ? DateSpelling.FullYear(year) : _options.Year + _season?.YearsOn(label.Week);

    private DateOnly? FirstDayOfWeek(string text)
    {
        if (EpiWeeks.Parse(text) is not { } label || YearOf(label) is not { } year)
        {
            return null;
        }

        return EpiWeeks.FirstDay(year, label.Week, _weeks);
    }

    private DateOnly? FirstDayOfMonth(string text)
    {
        if (_season is not null && MonthNumber(text) is { } month)
        {
            return new DateOnly(_options.Year!.Value + _season.YearsOn(month), month, 1);
        }

        string parted = text.Length == "yyyymm".Length && text.All(char.IsAsciiDigit)
            ? text.Insert(4, "-")
            : text;
        return DateSpelling.Of(parted, parts: 2)?.AsMonth();
    }

    // Null if the times have years of their own.
    private Season? FindSeason()
    {
        if (_found.Columns.Length > 1 || Kind is not (TimeKind.Week or TimeKind.Month))
        {
            return null;
        }

        int[] numbers = [.. _grid.Body.Select(NumberInYear).OfType<int>()];
        int inYear = Kind == TimeKind.Week ? Season.WeeksInYear : Season.MonthsInYear;
        return numbers.Length == 0
            ? null
            : Season.Of(numbers, inYear) ?? throw new RefusalException(_grid.Place, Findings.YearsUnclear());

        int? NumberInYear(Row row) =>
            Kind == TimeKind.Month ? MonthNumber(TextOf(row)) : EpiWeeks.WeekWithoutYear(TextOf(row));
    }

    // Null if several orders give the same dates, and then any of them serves.
    private DateOrder? ChooseOrder()
    {
        List<Row> rows = [];
        List<DateSpelling> spellings = [];
        foreach (Row row in _grid.Body.DistinctBy(TextOf))
        {
            foreach (DateSpelling spelling in SpellingsIn(row).OfType<DateSpelling>())
            {
                rows.Add(row);
                spellings.Add(spelling);
            }
        }

        (DateOrder[] orders, int doubtful) = DateOrders.Best(spellings);
        _anyOrder = orders[0];
        if (doubtful < 0)
        {
            return orders.Length == 1 ? orders[0] : null;
        }

        if (_options.FormerOrder is { } former && orders.Contains(former))
        {
            return former;
        }

        IEnumerable<string> formats = orders.Reverse().Select(DateSpelling.FormatOf);
        Finding ambiguous = Findings.AmbiguousDate(TextOf(rows[doubtful]), formats, _options.KeysPlace);
        throw new RefusalException(_grid.Sheet.PlaceOf(rows[doubtful]), ambiguous);
    }

    private DateSpelling?[] SpellingsIn(Row row)
    {
        string text = TextOf(row);
        if (RangeIn(text) is { } range)
        {
            return [range.First, range.Last];
        }

        DateSpelling? last = _found.End is { } end ? DateSpelling.Of(row[end]) : null;
        return [DateSpelling.Of(text), last];
    }

    [GeneratedRegex("(?<![0-9])2[56][0-9]{2}")]
    private static partial Regex BuddhistYear();
}

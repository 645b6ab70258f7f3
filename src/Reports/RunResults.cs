namespace ZikaCluster.Reports;

/// <summary>One row of a curve: its median, and its middle 50 and 95 %. For one member they are all its value.</summary>
internal readonly record struct CurvePoint(
    double Day,
    double Low,
    double LowerQuartile,
    double Median,
    double UpperQuartile,
    double High
)
{
    public static CurvePoint OfOne(double day, double value) => new(day, value, value, value, value, value);
}

/// <summary>What the summary and the report show of a job, gathered while its results stream by.</summary>
internal sealed class RunResults
{
    private const int ChartedOutputs = 24;
    private const int ChartedArms = 8;
    private const int MappedOutputs = 6;
    private const int ChartedMembers = 8;

    private readonly Dictionary<string, CellFamily> _familyOf = [];
    private readonly Dictionary<(string Arm, string Output), List<CurvePoint>> _curves = [];

    public RunResults(Job job, Overview overview)
    {
        Job = job;
        Overview = overview;
        IGrouping<string, string>[] large = [.. CellFamily.Among(overview.Outputs)];
        IEnumerable<string> mapped = large.SelectMany(cells => cells);
        IEnumerable<string> others = overview.Outputs.Except(mapped.Append(overview.MainOutput));

        // The last are kept, since outputs come after compartments and say more.
        Outputs = [overview.MainOutput, .. others.TakeLast(ChartedOutputs - 1)];
        foreach (IGrouping<string, string> cells in Enumerable.Reverse(large).Take(MappedOutputs))
        {
            Families.Add(new CellFamily(cells.Key, cells));
            cells.ToList().ForEach(cell => _familyOf[cell] = Families[^1]);
        }

        // A long sweep is shown by its measures, since a few of its curves would say little.
        IEnumerable<string> arms = overview.Arms;
        if (overview.Arms.Count > ChartedArms)
        {
            arms = arms.Where((_, arm) => overview.ArmDetails[arm].Swept.Count == 0);
        }

        Arms = [.. arms.Take(ChartedArms)];
        foreach (string arm in Arms)
        {
            foreach (string output in Outputs)
            {
                _curves[(arm, output)] = [];
            }
        }
    }

    public Job Job { get; }

    public Overview Overview { get; }

    /// <summary>Those that are charted, the main one first.</summary>
    public IReadOnlyList<string> Outputs { get; }

    /// <summary>Those that are charted, the baseline first.</summary>
    public IReadOnlyList<string> Arms { get; }

    /// <summary>The outputs with many cells.</summary>
    public List<CellFamily> Families { get; } = [];

    public FitResults? Fit { get; private set; }

    /// <summary>Null unless the job is shown as a version of its track.</summary>
    public TrackHistory? History { get; set; }

    public List<ChanceRow> Chance { get; } = [];

    /// <summary>The main output of the baseline's first stochastic members.</summary>
    public List<List<CurvePoint>> Courses { get; } = [];

    public PlanRows? Plans { get; private set; }

    public List<LearningRow> Learning { get; } = [];

    public List<EffectRow> Effects { get; } = [];

    public List<SensitivityRow> Sensitivity { get; } = [];

    public List<StatisticsRow> Measures { get; } = [];

    public List<StatisticsRow> Parameters { get; } = [];

    /// <summary>The date of day 0, if the scenario has one.</summary>
    public DateTime? Start { get; private set; }

    public bool IsEnsemble => Overview.Members > 1;

    public string Baseline => Overview.Arms[0];

    public IEnumerable<string> MeasureNames => Overview.Measures.Select(measure => measure.Name);

    /// <summary>Reads a succeeded job's results without writing its files.</summary>
    public static async Task<RunResults> Read(
        JobService.JobServiceClient jobs,
        Job job,
        CancellationToken cancellation,
        string kinds = ""
    )
    {
        RunResults? results = null;
        await foreach (ResultPart part in jobs.ReadResults(job, kinds, cancellation))
        {
            results ??= new RunResults(job, part.Overview);
            results.Add(part);
        }

        return results!;
    }

    public IReadOnlyList<CurvePoint> Curve(string arm, string output) => _curves[(arm, output)];

    public ArmDetails DetailsOf(string arm) => Overview.ArmDetails[Overview.Arms.IndexOf(arm)];

    public double Quantile(Statistics statistics, double level) => statistics.Quantiles[Overview.Levels.IndexOf(level)];

    public double Median(Statistics statistics) => Quantile(statistics, 0.5);

    public CurvePoint PointOf(double day, Statistics band) =>
        new(day, Quantile(band, 0.025), Quantile(band, 0.25), Median(band), Quantile(band, 0.75), Quantile(band, 0.975));

    public void Add(ResultPart part)
    {
        Fit ??= part.Fit;
        Plans ??= part.Plans;
        Learning.AddRange(part.Learning?.Rows ?? []);
        Measures.AddRange(part.Measures?.Rows ?? []);
        Chance.AddRange(part.Chance?.Rows ?? []);
        AddCourses(Overview.Stochastic ? part.Series?.Rows ?? [] : []);
        Effects.AddRange(part.Effects?.Rows ?? []);
        Sensitivity.AddRange(part.Sensitivity?.Rows ?? []);
        Parameters.AddRange(part.Parameters?.Rows ?? []);
        foreach (BandRow row in part.Bands?.Rows ?? [])
        {
            Add(row.Arm, row.Output, row.Date, PointOf(row.Day, row.Statistics));
        }

        foreach (SeriesRow row in IsEnsemble ? [] : part.Series?.Rows ?? [])
        {
            foreach ((string output, double value) in Overview.Outputs.Zip(row.Values))
            {
                Add(row.Arm, output, row.Date, CurvePoint.OfOne(row.Day, value));
            }
        }
    }

    private void AddCourses(IEnumerable<SeriesRow> rows)
    {
        foreach (SeriesRow row in rows.Where(row => row.Arm == Baseline && row.Member < ChartedMembers))
        {
            if (row.Member >= Courses.Count)
            {
                Courses.Add([]);
            }

            double value = row.Values[Overview.Outputs.IndexOf(Overview.MainOutput)];
            Courses[row.Member].Add(CurvePoint.OfOne(row.Day, value));
        }
    }

    private void Add(string arm, string output, string date, CurvePoint point)
    {
        Start ??= date.Length > 0 ? Formatting.DateOf(date) : null;
        _curves.GetValueOrDefault((arm, output))?.Add(point);
        if (arm == Baseline)
        {
            _familyOf.GetValueOrDefault(output)?.Add(output, point.Day, point.Median);
        }
    }
}

namespace ZikaCluster.Models;

/// <summary>The largest inputs that are accepted. docs/limits.md states them for users.</summary>
internal static class Limits
{
    public const int FileBytes = 2_000_000;

    /// <summary>A table, packed or unpacked. The dates and values that come of it are held to <see cref="FileBytes"/>.</summary>
    public const long TableBytes = 500_000_000;

    /// <summary>A workbook, unpacked. Its library holds much of one in memory.</summary>
    public const long WorkbookBytes = 100_000_000;

    public const int TableColumns = 5_000;
    public const int RowLength = 2_000_000;
    public const int PackedFiles = 1_000;

    public const int FileNesting = 32;
    public const int NameLength = 200;
    public const int ExpressionLength = 20_000;
    public const int ExpressionNesting = 64;

    /// <summary>Bounds recursion: a chain such as a + b + c is as deep as it is long.</summary>
    public const int ExpressionDepth = 1_000;

    public const int Compartments = 1_000;

    /// <summary>Entries in any other section of a file, such as parameters or flows.</summary>
    public const int Entries = 10_000;

    public const int Strata = 20;

    public const int CompartmentCells = 200_000;

    /// <summary>The cells and the terms of sums in a whole model, absent ones aside.</summary>
    public const int Cells = 10_000_000;

    /// <summary>The cells that one key picks, absent ones aside.</summary>
    public const int CellsOfOneName = 1_000_000;

    public const int Functions = 200;
    public const int Tables = 200;

    /// <summary>The terms that all the calls of a model's own functions come to, once they are written out.</summary>
    public const int FunctionTerms = 2_000_000;

    public const int Measures = 200;
    public const int Presets = 200;
    public const int Interventions = 500;

    /// <summary>Besides the baseline.</summary>
    public const int Arms = 10_000;

    public const int Draws = 1_000;
    public const double Days = 1e12;
    public const int Rows = 200_000;
    public const int Members = 1_000_000_000;
    public const int Steps = 100_000_000;

    /// <summary>Those that one stochastic member takes one by one.</summary>
    public const int Events = 100_000_000;

    public const int Repeats = 100_000;

    /// <summary>Rows × series of one member.</summary>
    public const int MemberValues = 2_000_000;

    /// <summary>Rows × outputs × trajectories.</summary>
    public const int TrajectoryValues = 10_000_000;

    /// <summary>Rows × outputs × members, where members count up to <see cref="ExactBandMembers"/>.</summary>
    public const int BandValues = 200_000_000;

    public const int ExactBandMembers = 2_000;

    /// <summary>The members whose parameters and measures are stored, and summarised exactly.</summary>
    public const int StoredMembers = 100_000;

    /// <summary>The rows of counts that a fit takes.</summary>
    public const int FitRows = 5_000;

    /// <summary>How far past day 0 a fit's counts and forecasts may reach.</summary>
    public const int FitDays = 20_000;

    /// <summary>The cells of a fit's observed output. The case file is read once for each.</summary>
    public const int FitCells = 200;

    public const int FitDistributions = 50;
    public const int Particles = 32_768;
    public const int Horizons = 400;

    /// <summary>The cases on one row.</summary>
    public const double Count = 1e9;

    /// <summary>The cells of all of a decision's choices.</summary>
    public const int Choices = 100;

    /// <summary>The limits of a decision, and its means and quantiles.</summary>
    public const int Goals = 200;

    public const int Budgets = 100;

    /// <summary>The plans that a decision tries, over all its budgets.</summary>
    public const int Tries = 200_000;

    /// <summary>The members that one plan meets. They are held in memory together.</summary>
    public const int PlanMembers = 1_000_000;

    public const int ProblemsShown = 100;
}

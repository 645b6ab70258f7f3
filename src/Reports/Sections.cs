using OxyPlot;

namespace ZikaCluster.Reports;

/// <summary>A table of text.</summary>
internal sealed record Table(string[] Headings, IReadOnlyList<string[]> Rows);

/// <summary>A chart, with words for those who cannot see it.</summary>
internal sealed record Figure(PlotModel Chart, string Description, int Height = 380);

/// <summary>A part of a document that is shown both as text and as a page. Only a page draws the figures.</summary>
internal sealed record Section(
    string Title,
    IEnumerable<string> Sentences,
    IEnumerable<Table>? Tables = null,
    Func<IEnumerable<Figure>>? Figures = null
);

/// <summary>A chart as a file of its own. Its name starts with its number in the page.</summary>
internal sealed record ChartFile(string Name, string Svg);

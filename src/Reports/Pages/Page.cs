using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using ZikaCluster.Reports.Charts;

namespace ZikaCluster.Reports.Pages;

/// <summary>An HTML page in one file. All text goes through here and is escaped; the page may load and run nothing.</summary>
internal sealed partial class Page(string title)
{
    private const int FullWidth = 900;
    private const int HalfWidth = 440;

    // A wider chart is drawn a second time for phones, where its text would otherwise shrink past reading.
    private const int PhoneWidth = 380;
    private const int LongestFileName = 50;

    // Enough for a date, or a range of counts.
    private const int LongestUnbrokenCell = 14;

    private readonly string _language = Current.Code;
    private readonly StringBuilder _body = new();
    private int _drawn;

    public List<ChartFile> Charts { get; } = [];

    public Page Heading(string text) => Element("h2", text);

    /// <summary>The style is a class of report.css.</summary>
    public Page Paragraph(string text, string style = "") => text.Length == 0 ? this : Element("p", text, style);

    /// <summary>A warning or a note, whose details are only in English. The gist is empty in an English page.</summary>
    public Page Finding(string gist, string english, string style) =>
        gist.Length == 0
            ? Paragraph(english, style)
            : Raw($"<p class=\"{style}\">{Escaped(gist)} <small lang=\"en\">{Escaped(english)}</small></p>");

    public Page Group(string style, Action fill)
    {
        Raw($"<div class=\"{style}\">");
        fill();
        return Raw("</div>\n");
    }

    public Page Table(Table table)
    {
        Raw("<div class=\"scroll\" tabindex=\"0\"><table>");
        foreach ((int index, string[] row) in table.Rows.Prepend(table.Headings).Index())
        {
            Raw("<tr>");
            foreach (string cell in row)
            {
                bool isShort = index > 0 && cell.Length <= LongestUnbrokenCell && cell.Contains(' ');
                Element(index == 0 ? "th" : "td", cell, isShort ? "unbroken" : "");
            }

            Raw("</tr>\n");
        }

        return Raw("</table></div>\n");
    }

    public Page Figure(Figure figure, int width = FullWidth)
    {
        string svg = figure.Chart.ToSvg(width, figure.Height, ++_drawn);
        string name = NotInFileName().Replace(figure.Description.ToLowerInvariant(), "-").Trim('-');
        string shortened = name[..Math.Min(name.Length, LongestFileName)];
        Charts.Add(new ChartFile($"{Charts.Count + 1:00}-{shortened}", svg));
        string narrow = width > HalfWidth ? figure.Chart.ToSvg(PhoneWidth, figure.Height, ++_drawn) : "";
        return Raw($"<figure role=\"img\" aria-label=\"{Escaped(figure.Description)}\">{svg}{narrow}</figure>\n");
    }

    /// <summary>Small charts, side by side where there is room.</summary>
    public Page Figures(IEnumerable<Figure> figures)
    {
        Raw("<div class=\"charts\">");
        foreach (Figure figure in figures)
        {
            Figure(figure with { Height = 270 }, HalfWidth);
        }

        return Raw("</div>\n");
    }

    public Page Sections(IEnumerable<Section> sections)
    {
        foreach (Section section in sections)
        {
            Heading(section.Title);
            section.Sentences.ToList().ForEach(sentence => Paragraph(sentence));
            section.Tables?.ToList().ForEach(table => Table(table));
            section.Figures?.Invoke().ToList().ForEach(figure => Figure(figure));
        }

        return this;
    }

    public Page Folded(string label, string text) =>
        Raw("<details>").Element("summary", label).Raw($"<pre tabindex=\"0\">{Escaped(text)}</pre></details>\n");

    public override string ToString()
    {
        using var style = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream("report.css")!);
        return $"""
            <!DOCTYPE html>
            <html lang="{_language}">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>{Escaped(title)}</title>
            <style>
            {style.ReadToEnd()}</style>
            </head>
            <body><main class="report" lang="{_language}">
            <h1>{Escaped(title)}</h1>
            {_body}
            </main></body>
            </html>

            """;
    }

    private static string Escaped(string text) => WebUtility.HtmlEncode(text);

    [GeneratedRegex(@"[^\p{L}\p{N}]+")]
    private static partial Regex NotInFileName();

    private Page Element(string tag, string text, string style = "")
    {
        string attribute = style.Length > 0 ? $" class=\"{style}\"" : "";
        return Raw($"<{tag}{attribute}>{Escaped(text)}</{tag}>");
    }

    private Page Raw(string html)
    {
        _body.Append(html);
        return this;
    }
}

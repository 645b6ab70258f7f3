using System.Net;
using System.Text;
using OxyPlot;
using ZikaCluster.Reports.Charts;

namespace ZikaCluster.Reports.Pages;

/// <summary>An HTML page in one file. All text goes through here and is escaped; the page may load and run nothing.</summary>
internal sealed class Page(string title)
{
    private readonly StringBuilder _body = new();
    private int _charts;

    public Page Heading(string text, int level = 2) => Element($"h{level}", text);

    /// <summary>The style is a class of page.css.</summary>
    public Page Paragraph(string text, string style = "") => text.Length == 0 ? this : Element("p", text, style);

    public Page Table(Table table) => Table(table.Headings, table.Rows);

    public Page Table(IEnumerable<string> headings, IEnumerable<IEnumerable<string>> rows)
    {
        Raw("<div class=\"scroll\"><table>");
        foreach ((int index, IEnumerable<string> row) in rows.Prepend(headings).Index())
        {
            Raw("<tr>");
            foreach (string cell in row)
            {
                Element(index == 0 ? "th" : "td", cell);
            }

            Raw("</tr>\n");
        }

        return Raw("</table></div>\n");
    }

    public Page Figure(PlotModel chart, string description, int width = 940, int height = 380) =>
        Raw($"<figure role=\"img\" aria-label=\"{WebUtility.HtmlEncode(description)}\">")
            .Raw(chart.ToSvg(width, height, ++_charts))
            .Raw("</figure>\n");

    /// <summary>Small charts, side by side where there is room.</summary>
    public Page Figures(IEnumerable<(PlotModel Chart, string Description)> charts)
    {
        Raw("<div class=\"charts\">");
        foreach ((PlotModel chart, string description) in charts)
        {
            Figure(chart, description, width: 480, height: 280);
        }

        return Raw("</div>\n");
    }

    public Page Sections(IEnumerable<Section> sections)
    {
        foreach (Section section in sections)
        {
            Heading(section.Title);
            foreach (string sentence in section.Sentences)
            {
                Paragraph(sentence);
            }

            foreach (Table table in section.Tables ?? [])
            {
                Table(table);
            }

            foreach (Figure figure in section.Figures?.Invoke() ?? [])
            {
                Figure(figure.Chart, figure.Description, height: figure.Height);
            }
        }

        return this;
    }

    public Page Folded(string label, string text) =>
        Raw("<details>").Element("summary", label).Element("pre", text).Raw("</details>\n");

    public override string ToString()
    {
        using var style = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream("page.css")!);
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>{WebUtility.HtmlEncode(title)}</title>
            <style>
            {style.ReadToEnd()}</style>
            </head>
            <body><main>
            <h1>{WebUtility.HtmlEncode(title)}</h1>
            {_body}
            </main></body>
            </html>

            """;
    }

    private Page Element(string tag, string text, string style = "")
    {
        string attribute = style.Length > 0 ? $" class=\"{style}\"" : "";
        return Raw($"<{tag}{attribute}>{WebUtility.HtmlEncode(text)}</{tag}>");
    }

    private Page Raw(string html)
    {
        _body.Append(html);
        return this;
    }
}

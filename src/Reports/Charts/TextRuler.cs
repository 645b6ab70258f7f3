using OxyPlot;

namespace ZikaCluster.Reports.Charts;

/// <summary>
/// Measures text generously. The browser picks the font, and OxyPlot's own guess is narrow enough to clip legends.
/// </summary>
internal sealed class TextRuler()
    : SvgRenderContext(Stream.Null, 1, 1, isDocument: false, new PdfRenderContext(1, 1, OxyColors.White), OxyColors.White)
{
    // In units of the font's size.
    private const double Margin = 0.3;
    private const double LetterWidth = 0.57;
    private const double LineHeight = 1.2;

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
    {
        if (string.IsNullOrEmpty(text))
        {
            return OxySize.Empty;
        }

        string[] lines = text.Split('\n');
        double width = Margin + (LetterWidth * lines.Max(line => line.Length));
        return new OxySize(fontSize * width, fontSize * LineHeight * lines.Length);
    }
}

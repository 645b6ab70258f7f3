using OxyPlot;

namespace ZikaCluster.Reports.Charts;

/// <summary>
/// Measures text generously. The browser picks the font, and OxyPlot's own guess is narrow enough to clip legends.
/// </summary>
internal sealed class TextRuler()
    : SvgRenderContext(Stream.Null, 1, 1, isDocument: false, new PdfRenderContext(1, 1, OxyColors.White), OxyColors.White)
{
    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text) ? OxySize.Empty : new OxySize(fontSize * (0.3 + (0.57 * text.Length)), fontSize * 1.2);
}

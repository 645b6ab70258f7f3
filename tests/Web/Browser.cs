using System.Collections.Concurrent;
using PuppeteerSharp;

namespace ZikaCluster.Tests.Web;

/// <summary>
/// One page in headless Chromium. It keeps the page's script errors, dialogs and requests, for tests to look at.
/// </summary>
internal sealed class Browser(IBrowser chromium, IPage page) : IAsyncDisposable
{
    public IPage Page => page;

    public ConcurrentQueue<string> Mishaps { get; } = [];

    public ConcurrentQueue<string> Requests { get; } = [];

    public static async Task<Browser> Open(string url, int width = 1280)
    {
        IBrowser chromium = await Puppeteer.LaunchAsync(
            new LaunchOptions
            {
                ExecutablePath = Programs.Find("google-chrome") ?? Programs.Require("chromium"),
                Args =
                [
                    "--disable-gpu",
                    "--disable-quic",
                    "--disable-component-update",
                    .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
                ],
                DefaultViewport = new ViewPortOptions { Width = width, Height = 900 },
                Timeout = (int)Child.Patience.TotalMilliseconds,
            }
        );
        var browser = new Browser(chromium, await chromium.NewPageAsync());
        browser.Page.DefaultTimeout = 60_000;
        browser.Page.PageError += (_, error) => browser.Mishaps.Enqueue(error.Message);
        browser.Page.Request += (_, sent) => browser.Requests.Enqueue(sent.Request.Url);
        browser.Page.Dialog += async (_, opened) =>
        {
            browser.Mishaps.Enqueue(opened.Dialog.Message);
            await opened.Dialog.Dismiss();
        };
        await browser.Page.GoToAsync(url);
        return browser;
    }

    public Task<string> Get(string selector, string property = "textContent") =>
        page.EvaluateFunctionAsync<string>(
            "(selector, property) => `${document.querySelector(selector)?.[property] ?? ''}`",
            selector,
            property
        );

    /// <summary>Waits until an element's property passes a test, and returns it.</summary>
    public async Task<string> Until(string selector, Func<string, bool> test, string property = "textContent")
    {
        string seen = "";
        try
        {
            await Child.Until(async () => test(seen = await Get(selector, property)) || !Mishaps.IsEmpty);
        }
        catch (OperationCanceledException)
        {
            Assert.Fail($"{selector} stayed '{seen}'. The page says: {await Get("#fault")}");
        }

        Assert.Empty(Mishaps);
        return seen;
    }

    public Task<string> Until(string selector, string text) => Until(selector, seen => seen.Contains(text));

    /// <summary>Replaces a field's content, from the keyboard.</summary>
    public async Task Type(string selector, string text)
    {
        await page.EvaluateFunctionAsync(
            "selector => { const field = document.querySelector(selector); field.focus(); field.select(); }",
            selector
        );
        await page.Keyboard.SendCharacterAsync(text);
    }

    public async Task Press(string selector, string key)
    {
        await page.FocusAsync(selector);
        await page.Keyboard.PressAsync(key);
    }

    public async Task Upload(string selector, string path) =>
        await (await page.QuerySelectorAsync(selector)).UploadFileAsync(path);

    /// <summary>Presses Tab until an element has the focus, which shows that a keyboard can reach it.</summary>
    public async Task TabTo(string selector)
    {
        for (int presses = 0; !await page.EvaluateFunctionAsync<bool>("wanted => document.activeElement.matches(wanted)", selector); presses++)
        {
            Assert.True(presses < 100, $"the keyboard never reaches {selector}");
            await page.Keyboard.PressAsync("Tab");
        }
    }

    public async Task Drop(string selector, string name, string text) =>
        await page.EvaluateFunctionAsync(
            """
            (selector, name, text) => {
              const dataTransfer = new DataTransfer();
              dataTransfer.items.add(new File([text], name));
              document.querySelector(selector).dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
            }
            """,
            selector,
            name,
            text
        );

    /// <summary>Nothing is wider than the screen, and axe finds nothing serious.</summary>
    public async Task AssertAccessible()
    {
        await page.EvaluateExpressionAsync($"{new Deque.AxeCore.Commons.BundledAxeScriptProvider().GetScript()};0");
        string[] faults = await page.EvaluateFunctionAsync<string[]>(
            """
            async () => (await axe.run({ resultTypes: ["violations"] })).violations
              .filter((fault) => ["serious", "critical"].includes(fault.impact))
              .map((fault) => `${fault.id} at ${fault.nodes[0].target}`)
            """
        );
        Assert.Equal("", string.Join("; ", faults));
        Assert.Equal(await Get("html", "clientWidth"), await Get("html", "scrollWidth"));
    }

    public ValueTask DisposeAsync() => chromium.DisposeAsync();
}

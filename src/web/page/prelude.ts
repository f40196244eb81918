/** What must be set before the libraries' own modules run. */
import * as z from "zod";

// The page's security policy forbids eval, which zod would try as it makes a schema.
z.config({ jitless: true });

// Under the POSIX locale Chrome's language is "en-US@posix", which Intl refuses, and uPlot gives it to Intl as it loads.
if (navigator.language.includes("@")) Object.defineProperty(navigator, "language", { value: "en-US" });

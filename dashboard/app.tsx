import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { AnalysePage } from "./analyse/page.tsx";
import { KEY_REFUSED, storedKey, storeKey } from "./api.ts";
import { fetchCatalogue } from "./catalogue.ts";
import { JobsPage } from "./jobs/page.tsx";
import { KeyForm } from "./key-form.tsx";
import { Progress } from "./parts/notices.tsx";
import { StudyPage } from "./study/page.tsx";
import { useLoaded } from "./use-task.ts";
import { ValidationPage } from "./validation/page.tsx";

const PAGES: Record<string, string> = {
  analyse: "Analyse",
  study: "Whole study",
  validation: "Validation",
  jobs: "Jobs",
};

/** `#/jobs/ID` is the page and what is open on it. */
function currentRoute(): { page: string; subject: string } {
  const [, page, ...rest] = location.hash.split("/");
  return Object.hasOwn(PAGES, page) ? { page, subject: rest.join("/") } : { page: "analyse", subject: "" };
}

function useEvent(name: string, listener: () => void): void {
  useEffect(() => {
    addEventListener(name, listener);
    return () => removeEventListener(name, listener);
  }, []);
}

export function App(): VNode {
  const [{ page, subject }, setRoute] = useState(currentRoute);
  const [key, setKey] = useState({ text: storedKey() });
  const [isAskingKey, setAskingKey] = useState(false);
  const catalogue = useLoaded(fetchCatalogue, [key]);
  // The last catalogue stays while a new key is tried, and with it the user's files and settings.
  const families = useRef(catalogue.value);
  families.current = catalogue.value ?? families.current;
  const main = useRef<HTMLElement>(null);

  useEvent(KEY_REFUSED, () => setAskingKey(true));
  useEvent("hashchange", () => {
    setRoute(currentRoute());
    main.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  });
  useEffect(() => {
    document.title = `${PAGES[page]} · specstat`;
  }, [page]);

  function changeKey(text: string): void {
    storeKey(text);
    setKey({ text });
    setAskingKey(false);
  }

  const isRefused = catalogue.problem?.code === "unauthorised";
  return (
    <>
      <header class="masthead">
        <a class="brand" href="#/analyse">
          <img src="/dashboard/icon.svg" alt="" width="24" height="24" />
          specstat
        </a>
        <nav aria-label="Pages">
          {Object.entries(PAGES).map(([id, title]) => (
            <a key={id} href={`#/${id}`} aria-current={id === page ? "page" : undefined}>
              {title}
            </a>
          ))}
          <a href="/docs" target="_blank" rel="noopener">
            API
          </a>
        </nav>
        <button type="button" class="quiet" aria-expanded={isAskingKey} onClick={() => setAskingKey(!isAskingKey)}>
          {key.text ? "Change key" : "Key"}
        </button>
      </header>
      <main ref={main} tabIndex={-1}>
        {isAskingKey && <KeyForm hasKey={Boolean(key.text)} isRefused={isRefused} onChange={changeKey} />}
        {!isRefused && <Progress task={catalogue} doing="Loading the methods" />}
        {families.current && (
          <div key="analyse" hidden={page !== "analyse"}>
            <AnalysePage families={families.current} />
          </div>
        )}
        {families.current && (
          <div key="study" hidden={page !== "study"}>
            <StudyPage families={families.current} />
          </div>
        )}
        {catalogue.value && page === "validation" && <ValidationPage families={catalogue.value} subject={subject} />}
        {catalogue.value && page === "jobs" && <JobsPage opened={subject} />}
      </main>
    </>
  );
}

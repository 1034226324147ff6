// A request as code to run beside its files. A key is read from the environment, and never written in.
import { curlQuoted, doubleQuoted, matlabQuoted, pythonLiteral, rLiteral, shellQuoted } from "./literals.ts";

export interface Recipe {
  url: string;
  request: object;
  files: string[];
  needsKey: boolean;
}

export const KEY_VARIABLE = "SPECSTAT_KEY";

const lines = (...all: (string | false)[]): string => all.filter((line) => line !== false).join("\n");
const filePart = (name: string): string => `file=@${/^\w[\w.-]*$/.test(name) ? name : curlQuoted(name)}`;

function curl({ url, request, files, needsKey }: Recipe): string {
  return [
    `curl ${shellQuoted(url)}`,
    ...(needsKey ? [`-H "Authorization: Bearer $${KEY_VARIABLE}"`] : []),
    ...files.map((name) => `-F ${shellQuoted(filePart(name))}`),
    `--form-string ${shellQuoted(`request=${JSON.stringify(request)}`)}`,
  ].join(" \\\n  ");
}

function python({ url, request, files, needsKey }: Recipe): string {
  return lines(
    "import json",
    needsKey && "import os",
    "import requests",
    "",
    `request = ${pythonLiteral(request)}`,
    "response = requests.post(",
    `    ${doubleQuoted(url)},`,
    needsKey && `    headers={"Authorization": "Bearer " + os.environ["${KEY_VARIABLE}"]},`,
    "    files=[",
    ...files.map((name) => `        ("file", open(${doubleQuoted(name)}, "rb")),`),
    '        ("request", (None, json.dumps(request))),',
    "    ],",
    ")",
    "answer = response.json()",
    "if not response.ok:",
    '    raise RuntimeError(answer["detail"])',
  );
}

function r({ url, request, files, needsKey }: Recipe): string {
  return lines(
    `request <- ${rLiteral(request)}`,
    "response <- httr::POST(",
    `  ${doubleQuoted(url)},`,
    needsKey && `  httr::add_headers(Authorization = paste("Bearer", Sys.getenv("${KEY_VARIABLE}"))),`,
    "  body = list(",
    ...files.map((name) => `    file = httr::upload_file(${doubleQuoted(name)}),`),
    "    request = as.character(jsonlite::toJSON(request, auto_unbox = TRUE, digits = NA))",
    "  )",
    ")",
    'answer <- jsonlite::fromJSON(httr::content(response, "text", encoding = "UTF-8"))',
    "if (httr::http_error(response)) stop(answer$detail)",
  );
}

/** Through curl, since Octave cannot post a file. Its options go in a file, because no quoting suits every shell. */
function matlab({ url, request, files, needsKey }: Recipe): string {
  return lines(
    `request = ${matlabQuoted(JSON.stringify(request))};`,
    "options = tempname;",
    "file = fopen(options, 'w', 'n', 'UTF-8');",
    "fprintf(file, '%s\\n', ...",
    `  ${matlabQuoted(`url = ${curlQuoted(url)}`)}, ...`,
    needsKey && `  ['header = "Authorization: Bearer ' getenv('${KEY_VARIABLE}') '"'], ...`,
    ...files.map((name) => `  ${matlabQuoted(`form = ${curlQuoted(filePart(name))}`)}, ...`),
    "  ['form-string = ' jsonencode(['request=' request])]);",
    "fclose(file);",
    `[failed, text] = system(['curl -sS -K "' options '"']);`,
    "delete(options);",
    "if failed, error('%s', text); end",
    "answer = jsondecode(text);",
    "if isfield(answer, 'detail'), error('%s', answer.detail); end",
  );
}

export const SNIPPETS: Record<string, (recipe: Recipe) => string> = { curl, Python: python, R: r, MATLAB: matlab };

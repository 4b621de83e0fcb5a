"""One study's folder of the report."""

from lotlife.render.folder import study_folder
from lotlife.render.markup import html
from lotlife.render.model import Document
from lotlife.render.summary import Summary
from lotlife.store.results import Results


def render_study(results: Results, name: str) -> None:
    summary = Summary(results.manifest()["studies"][name])
    document, files = Document(summary.study.title, "", [], []), dict[str, bytes]()
    formats = [] if summary.too_big else summary.study.formats
    if formats:
        from lotlife.render.printing import printed_files  # a summary page needs none of it

        document, files = printed_files(results, summary)
    page = html("study.html", document=document, summary=summary, formats=formats, files=files)
    study_folder(results, name).replace_with(files | {"index.html": page})

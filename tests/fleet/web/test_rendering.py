"""What the page offers when files are refused."""

import pytest

from fleet.errors import InputError
from fleet.findings import Finding
from fleet.web.rendering import Renderer
from fleet.web.source import Source


@pytest.fixture(scope="module")
def renderer(tmp_path_factory):
    return Renderer(tmp_path_factory.mktemp("uploads"))


@pytest.mark.parametrize("curable", [True, False])
def test_skipping_bad_rows_is_in_view_only_if_that_would_let_the_files_in(
    renderer, tmp_path, jobs, curable
):
    source = Source([tmp_path / "a.csv"], {})
    source.job.error = InputError([Finding("error", None, None, "Bad.", "Topic")], (), curable)
    in_view, _, folded = renderer.render_source(source).partition("<details")
    assert ("skip_bad_rows" in in_view, "skip_bad_rows" in folded) == (curable, not curable)

"""The web page of `fleet serve`: the review in the browser, with controls to try changes.

`server.serve` is the entry point, and `app` has the routes. The server makes all the HTML, and
`static/page.js` only fetches it and puts it in place. These terms are used throughout.

    drop        The files that the user drags onto the page, or chooses, at one time.
    source      A set of files, read with one set of reading options.
    base case   The review of a source with its own Settings, and nothing changed.
    what-if     The review with some options changed on the page.
    question    The options that differ from the base case. With none, it asks for the base case.
    answer      The review for a question. It is worked out, and shown, in three stages.
"""

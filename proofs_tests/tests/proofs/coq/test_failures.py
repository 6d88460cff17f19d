"""An error of Coq is reported with its place and its complaint. No Coq is needed."""

from nawrotzki_proofs.coq.failures import compiler_failure, lister_failure

SOURCE = "Lemma first : True. easy. Qed.\nTheorem second : False.\nProof.\n  exact H.\nQed.\n"
PLACE = 'File "./Proofs.v", line 4, characters 8-9:\n'


def test_the_complaint_is_kept_and_the_warnings_and_hypotheses_are_dropped():
    errors = (
        'File "./Proofs.v", line 1, characters 0-5:\nWarning: Something is deprecated.\n'
        f"{PLACE}Error:\nIn environment\norder : FiniteOrder.t\nmu, nu : list Q\n"
        "x := 1 : Q\nH : forall n,\n    n = n\nlong_name\n  : True\n"
        'The term "H" has type "forall n : nat, n = n"\n'
        'while it is expected to have type "False".\n'
    )
    failure = compiler_failure("Proofs.v", SOURCE, errors)
    assert failure.place("mine.v") == "mine.v, line 4, characters 8-9"
    assert failure.item == "second"
    assert failure.message == (
        'The term "H" has type "forall n : nat, n = n" while it is expected to have type "False".'
    )


def test_long_terms_are_shortened_and_the_words_around_them_stay():
    term = " + ".join(f"x{i}" for i in range(2000))
    errors = f'{PLACE}Error: In environment\nn : nat\nUnable to unify "{term}" with "0 + {term}".\n'
    message = compiler_failure("Proofs.v", SOURCE, errors).message
    assert message.startswith('Unable to unify "x0 + x1') and 'x1999" with "0 + x0' in message
    assert len(message) < 600


def test_an_error_without_a_line_is_shown_whole():
    failure = compiler_failure("Proofs.v", SOURCE, "Error: There are pending proofs: second.\n")
    assert failure.place("mine.v") == "mine.v"
    assert failure.message == "There are pending proofs: second."


def test_the_byte_that_coqdep_names_becomes_a_line():
    sources = {"Proofs.v": "", "User/A.v": "(* μνμν *)\nRequire Import B\nLemma"}
    failure = lister_failure(sources, '*** Error: File "User/A.v",characters 16-17: Syntax error')
    assert (failure.file, failure.line, failure.message) == ("User/A.v", 2, "Syntax error")

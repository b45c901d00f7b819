;;; What run.py has Emacs do.  -*- lexical-binding: t -*-

(require 'cl-lib)

(defun await (what holds)
  "Run timers and read from the server until HOLDS does."
  (with-timeout (120 (error "Waited in vain for %s" what))
    (while (not (funcall holds))
      (accept-process-output nil 0.05)))
  (message "ok: %s" what))

(defun problems ()
  (flymake-start)
  (mapcar #'flymake-diagnostic-text (flymake-diagnostics)))

(find-file "main.lean")
;; A batch run has no command loop, which `eglot-ensure' waits for.
(run-hooks 'post-command-hook)
(await "the server" #'eglot-current-server)
(await "the error" (lambda () (cl-search "unknown identifier 'answr'" (or (car (problems)) ""))))

(goto-char (flymake-diagnostic-beg (car (flymake-diagnostics))))
(cl-assert (looking-at "answr"))
(forward-char 4)
(insert "e")
(eglot--signal-textDocument/didChange)
(await "the mending" (lambda () (null (problems))))

(let (shown)
  (set-window-buffer nil (current-buffer))
  (eglot-hover-eldoc-function (lambda (text &rest _) (setq shown text)))
  (await "the hover" (lambda () (and shown (cl-search "answer : " shown) (cl-search "The answer." shown)))))

(call-interactively #'xref-find-definitions)
(await "the jump" (lambda () (and (equal (buffer-name) "numbers.lean") (looking-at "answer : ℕ"))))

from layoutopt.ui.floor_plan import dragging, rules
from layoutopt.ui.shell import enter, require_project

workspace = enter()
draft = require_project(workspace)

dragging.board(workspace, draft)
rules.editor(workspace, draft)

from layoutopt.ui.floor_plan import pins_and_swaps, rules
from layoutopt.ui.shell import enter, require_project

workspace = enter()
draft = require_project(workspace)

pins_and_swaps.board(workspace, draft)
rules.editor(workspace, draft)

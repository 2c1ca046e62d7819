from layoutopt.ui import arranging, ruling
from layoutopt.ui.shell import enter, require_project

workspace = enter()
draft = require_project(workspace)

arranging.board(workspace, draft)
ruling.rules(workspace, draft)

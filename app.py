from layoutopt.ui.shell import navigate

navigate()

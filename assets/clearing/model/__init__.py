"""The one model behind SCUC, RTC, RTD, RTD-CAM, BME and SCD. It knows arrays, and nothing of files or days."""
